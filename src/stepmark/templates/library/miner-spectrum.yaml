format: 1
id: miner-spectrum
title:
  en: Cumulative damage under a load spectrum
  it: Danno cumulato sotto uno spettro di carico

statement:
  en: |
    A steel part has the ultimate strength {{ sigma_R | given }} and the yield strength
    {{ sigma_S | given }}. At zero mean stress its fatigue limit is {{ sigma_D | given }}.
    In service it goes through the spectrum below, which gives the number of cycles at each mean
    stress and each amplitude.

    Find the Wöhler line for each mean stress, the damage done by each block, and how many times
    the whole spectrum can be repeated before the part fails.
  it: |
    Un componente in acciaio ha carico di rottura {{ sigma_R | given }} e carico di snervamento
    {{ sigma_S | given }}. A tensione media nulla il suo limite di fatica è {{ sigma_D | given }}.
    In esercizio è soggetto allo spettro riportato sotto, che dà il numero di cicli per ogni
    tensione media e ogni ampiezza.

    Determinare la retta di Wöhler per ogni tensione media, il danno di ogni blocco e quante volte
    si può ripetere l’intero spettro prima della rottura.
conventions:
  en: |
    Use Goodman’s line and Miner’s rule. The Wöhler line $sigma_a = A*N^(-c)$, with stresses in
    MPa, runs from {{ law("sigma_F") }} at {{ N_F | given }} to the fatigue limit at
    {{ N_D | given }}. Below the limit the life is infinite: write “inf”. Logarithms are to base 10.
  it: |
    Usare la retta di Goodman e la regola di Miner. La retta di Wöhler $sigma_a = A*N^(-c)$, con le
    tensioni in MPa, va da {{ law("sigma_F") }} a {{ N_F | given }} fino al limite di fatica a
    {{ N_D | given }}. Sotto il limite la vita è infinita: scrivere “inf”. I logaritmi sono in base 10.

indices:
  j: {count: 2, label: {en: Level, it: Livello}}
  i: {count: 4, label: {en: Block, it: Blocco}}

inputs:
  sigma_R: {unit: MPa, from: 600, to: 1200, step: 10, label: {en: Ultimate strength, it: Carico di rottura}}
  sigma_S:
    unit: MPa
    from: 0.7*sigma_R
    to: 0.85*sigma_R
    step: 10
    label: {en: Yield strength, it: Carico di snervamento}
  sigma_D:
    unit: MPa
    from: 0.38*sigma_R
    to: 0.48*sigma_R
    step: 10
    label: {en: Fatigue limit, it: Limite di fatica}
  sigma_m:
    unit: MPa
    over: j
    order: increasing
    from: 0.09*sigma_R
    to: 0.22*sigma_R
    step: 10
    label: {en: Mean stress, it: Tensione media}
  sigma_a:
    unit: MPa
    over: i
    order: increasing
    from: 0.75*sigma_D
    to: sigma_S - max(sigma_m)
    step: 10
    label: {en: Amplitude, it: Ampiezza}
  n:
    unit: cycles
    over: [j, i]
    order: decreasing
    one_of: [200, 300, 500, 800, 1000, 1500, 2000, 3000, 4000, 5000, 6000, 8000, 10000, 15000, 20000, 30000, 50000]
    label: {en: Cycles applied, it: Cicli applicati}
  N_F: {value: 1e3, unit: cycles, label: {en: End of the low-cycle range, it: Fine del campo oligociclico}}
  N_D: {value: 2e6, unit: cycles, label: {en: Knee of the Wöhler line, it: Ginocchio della retta di Wöhler}}
  k_F: {value: 0.9, inline: true, show: false}

laws:
  woehler(S, logL): log10(S/MPa) = logA - c*logL

steps:
  sigma_A:
    section: {en: Wöhler lines, it: Rette di Wöhler}
    label: {en: Fatigue limit at this mean stress, it: Limite di fatica a questa tensione media}
    about:
      en: A tensile mean stress lowers the amplitude that the part can bear for ever. Goodman’s line says by how much.
      it: Una tensione media di trazione riduce l’ampiezza sopportabile a vita infinita. La retta di Goodman dice di quanto.
    solve: sigma_A/sigma_D + sigma_m/sigma_R = 1
    unit: MPa
    possible: sigma_A > 0
    mistakes:
      - id: yield-in-goodman
        instead: {sigma_R: sigma_S}
        say:
          en: You used the yield strength, which gives Soderberg’s line. Goodman’s line ends at the ultimate strength.
          it: Hai usato lo snervamento, che dà la retta di Soderberg. La retta di Goodman termina al carico di rottura.
  sigma_Dm:
    label: {en: The limit as a peak stress, it: Il limite come tensione massima}
    about:
      en: The highest stress of a cycle at the fatigue limit.
      it: La tensione più alta di un ciclo al limite di fatica.
    formula: sigma_m + sigma_A
    unit: MPa
  sigma_F:
    label: {en: Amplitude at the end of the low-cycle range, it: Ampiezza a fine campo oligociclico}
    about:
      en: The upper point of the Wöhler line. The mean stress takes up part of the ultimate strength.
      it: Il punto superiore della retta di Wöhler. La tensione media impegna una parte del carico di rottura.
    formula: k_F*(sigma_R - sigma_m)
    unit: MPa
    possible: sigma_F > 0
    mistakes:
      - id: mean-ignored
        instead: {sigma_m: 0}
        say:
          en: You left the mean stress out. It lowers this end of the line too.
          it: Hai trascurato la tensione media, che abbassa anche questo estremo della retta.
  c:
    label: {en: Exponent of the line, it: Esponente della retta}
    about:
      en: In logarithms the Wöhler curve is a straight line. Write it at both points, and subtract.
      it: Nei logaritmi la curva di Wöhler è una retta. La si scrive nei due punti e si sottrae.
    solve:
      - woehler(sigma_F, log10(N_F))
      - woehler(sigma_A, log10(N_D))
    eliminate: logA
    possible: 0 < c < 1
    mistakes:
      - id: knee
        instead: {N_D: 1e6}
        when: N_D != 1e6
        say:
          en: You put the knee at $10^6$ cycles. Here it is at {{ N_D }}.
          it: Hai posto il ginocchio a $10^6$ cicli. Qui è a {{ N_D }}.
  logA:
    label: {en: Intercept of the line, it: Intercetta della retta}
    about:
      en: Either point of the line now gives its intercept.
      it: Uno qualunque dei due punti dà ora l’intercetta della retta.
    solve: woehler(sigma_A, log10(N_D))
    also:
      - solve: woehler(sigma_F, log10(N_F))
    logarithm: true
    possible: logA > 0
  logN:
    section: {en: Damage, it: Danno}
    label: {en: Logarithm of the life, it: Logaritmo della durata}
    about:
      en: Enter the line of the block’s mean stress with the block’s amplitude.
      it: Si entra nella retta della tensione media del blocco con l’ampiezza del blocco.
    solve: woehler(sigma_a, logN)
    cases:
      - if: sigma_a <= sigma_A
        then: inf
        say:
          en: This amplitude is below the fatigue limit, so the life is infinite.
          it: Questa ampiezza è sotto il limite di fatica, quindi la vita è infinita.
    logarithm: true
    possible: logN > 0
    mistakes:
      - id: peak-as-amplitude
        instead: {sigma_a: sigma_m + sigma_a}
        when: sigma_m + sigma_a > sigma_A
        say:
          en: You entered the line with the peak stress. It is drawn for the amplitude.
          it: Sei entrato nella retta con la tensione massima. La retta è tracciata per l’ampiezza.
      - id: below-the-limit
        ignore_cases: true
        when: sigma_a <= sigma_A
        say:
          en: This amplitude is below the fatigue limit, so the life is infinite and the block does no damage.
          it: Questa ampiezza è sotto il limite di fatica, quindi la vita è infinita e il blocco non dà danno.
  N:
    label: {en: Life, it: Durata}
    about:
      en: The cycles that the part would last under this block alone.
      it: I cicli che il componente sopporterebbe sotto questo solo blocco.
    formula: 10^logN
    unit: cycles
  D:
    label: {en: Damage of the block, it: Danno del blocco}
    about:
      en: The share of that life which the block uses up.
      it: La frazione di quella durata che il blocco consuma.
    formula: n/N
  D_total:
    symbol: D_tot
    label: {en: Damage of one spectrum, it: Danno di uno spettro}
    about:
      en: By Miner’s rule the damages add up, in whatever order the blocks come.
      it: Per la regola di Miner i danni si sommano, qualunque sia l’ordine dei blocchi.
    formula: sum(D)
  repetitions:
    symbol: n_rep
    label:
      en: Repetitions of the spectrum to failure, with their decimals
      it: Ripetizioni dello spettro fino a rottura, con i decimali
    about:
      en: The part fails when the damage reaches 1.
      it: Il componente si rompe quando il danno raggiunge 1.
    solve: repetitions*D_total = 1
    cases:
      - {if: D_total = 0, then: inf}
    mistakes:
      - id: damage-for-repetitions
        formula: D_total
        say:
          en: That is the damage of one spectrum. The number of repetitions is its inverse.
          it: Questo è il danno di uno spettro. Il numero di ripetizioni è il suo inverso.

require:
  - sigma_m + sigma_a <= sigma_S
  - sigma_a < sigma_F
  - abs(sigma_a/sigma_A - 1) >= 0.03
  - count(sigma_a <= sigma_A, i) <= max(1, count(sigma_a > 0, i)/4)
  - 1.5 <= repetitions <= 60

figures:
  woehler:
    step: N
    caption: {en: The Wöhler lines with the cycles applied in each block and its life., it: Le rette di Wöhler con i cicli applicati in ogni blocco e la sua durata.}
    plot:
      x: {label: $N$, unit: cycles, log: true, from: min(n)/2, to: 5*N_D}
      y: {label: $sigma_a$, unit: MPa, log: true}
      curves:
        - through: [[N_F, sigma_F], [N_D, sigma_A], [5*N_D, sigma_A]]
          label: "{{ sigma_m | given }}"
      points:
        - {x: n, y: sigma_a, series: "{{ sigma_m | given }}"}
        - {x: N, y: sigma_a, when: N < inf, series: {en: life, it: durata}}
