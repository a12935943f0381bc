format: 1
id: universal-slopes
title:
  en: Life by the universal slopes
  it: Durata con le pendenze universali

statement:
  en: |
    No fatigue data exist for the metal of a part{% if metal %} ({{ metal }}){% endif %}, only the
    tensile test in the table. In service the part is cycled at the strain amplitude
    {{ eps_a | given }} with no mean stress. It is designed to last {{ N_design | given }}.

    Estimate the strain range that the metal can bear for the design life, with its elastic and
    plastic parts, and the transition life. Then estimate the life in service.
  it: |
    Per il metallo di un componente{% if metal %} ({{ metal }}){% endif %} non esistono dati di fatica,
    ma solo la prova di trazione in tabella. In esercizio il componente lavora con ampiezza di
    deformazione {{ eps_a | given }} e tensione media nulla. La durata di progetto è {{ N_design | given }}.

    Stimare l’escursione di deformazione sopportabile per la durata di progetto, con le sue parti
    elastica e plastica, e la durata di transizione. Stimare poi la durata in esercizio.
conventions:
  en: |
    Use Manson’s universal slopes, {{ law("N") }}, where $N$ is in cycles and $eps_f$ is the true
    strain at fracture. The same law written in reversals is accepted too. Give strains as pure numbers.
  it: |
    Usare le pendenze universali di Manson, {{ law("N") }}, dove $N$ è in cicli ed $eps_f$ è la
    deformazione vera a rottura. È accettata anche la stessa legge scritta in alternanze. Indicare le
    deformazioni come numeri puri.

tables:
  metals:
    rows:
      - {name: carbon steel, name_it: acciaio al carbonio, E: 206000, Rm_low: 420, Rm_high: 750, Z_low: 0.38, Z_high: 0.58}
      - {name: low-alloy steel, name_it: acciaio basso legato, E: 205000, Rm_low: 850, Rm_high: 1300, Z_low: 0.35, Z_high: 0.56}
      - {name: stainless steel, name_it: acciaio inossidabile, E: 193000, Rm_low: 540, Rm_high: 720, Z_low: 0.68, Z_high: 0.78}
      - {name: aluminium alloy, name_it: lega di alluminio, E: 71000, Rm_low: 300, Rm_high: 560, Z_low: 0.2, Z_high: 0.4}
      - {name: titanium alloy, name_it: lega di titanio, E: 114000, Rm_low: 900, Rm_high: 1150, Z_low: 0.25, Z_high: 0.45}

inputs:
  metal: {row_of: metals}
  Rm_low: {unit: MPa, column: metal.Rm_low}
  Rm_high: {unit: MPa, column: metal.Rm_high}
  Z_low: {column: metal.Z_low}
  Z_high: {column: metal.Z_high}
  E: {unit: MPa, column: metal.E, label: {en: Elastic modulus, it: Modulo elastico}}
  Rm:
    symbol: R_m
    unit: MPa
    from: Rm_low
    to: Rm_high
    step: 10
    label: {en: Ultimate strength, it: Carico di rottura}
  Z: {from: Z_low, to: Z_high, step: 0.01, show_in: "%", label: {en: Reduction of area, it: Strizione}}
  N_design: {symbol: N_d, unit: cycles, one_of: [500, 1000, 2000, 3000, 5000, 10000, 20000, 50000]}
  eps_a:
    from: 0.35*rough_range(N_design)
    to: 0.8*rough_range(N_design)
    step: 0.0001
    show_in: "%"
  k_el: {value: 3.5, inline: true, show: false}
  slope_el: {value: 0.12, inline: true, show: false}
  slope_pl: {value: 0.6, inline: true, show: false}
  ductility_power: {value: 0.6, inline: true, show: false}
  k_el_reversals: {value: 1.9, inline: true, show: false}
  k_pl_reversals: {value: 0.76, inline: true, show: false}

laws:
  elastic(L): k_el*Rm/E*L^(-slope_el)
  plastic(L): eps_f^ductility_power*L^(-slope_pl)
  rough_range(L): elastic(L) + sqrt(Z)*L^(-slope_pl)
  elastic_amplitude(R): k_el_reversals*Rm/E*R^(-slope_el)
  plastic_amplitude(R): k_pl_reversals*plastic(R)

steps:
  eps_f:
    section: {en: At the design life, it: Alla durata di progetto}
    label: {en: True strain at fracture, it: Deformazione vera a rottura}
    about:
      en: Plastic flow keeps the volume, so the true strain in the neck is the natural logarithm of the ratio of the areas.
      it: La deformazione plastica conserva il volume, quindi la deformazione vera nella strizione è il logaritmo naturale del rapporto tra le aree.
    formula: ln(1/(1 - Z))
    possible: eps_f > 0
    mistakes:
      - id: area-as-strain
        formula: Z
        say:
          en: "That is the reduction of area itself. The true strain is {{ law('eps_f') }}."
          it: "Questa è la strizione stessa. La deformazione vera è {{ law('eps_f') }}."
      - id: area-as-elongation
        formula: ln(1 + Z)
        say:
          en: "You treated $Z$ as an elongation. It is a loss of area: {{ law('eps_f') }}."
          it: "Hai trattato $Z$ come un allungamento. È una riduzione di area: {{ law('eps_f') }}."
  Delta_eps_el:
    label: {en: Elastic strain range, it: Escursione di deformazione elastica}
    about:
      en: Strength sets the height of the elastic line. Its slope is taken as the same for all metals.
      it: La resistenza fissa l’altezza della retta elastica. La sua pendenza si assume uguale per tutti i metalli.
    formula: elastic(N_design)
    also:
      - formula: 2*elastic_amplitude(2*N_design)
    mistakes:
      - &reversals_put_in
        id: reversals-put-in
        instead: {N_design: 2*N_design}
        say:
          en: You put the reversals into the law that is written for cycles.
          it: Hai inserito le alternanze nella legge scritta per i cicli.
      - id: amplitude-for-range
        formula: Delta_eps_el/2
        say: &amplitude_for_range
          en: That is the amplitude. The range is twice as large.
          it: Questa è l’ampiezza. L’escursione è il doppio.
  Delta_eps_pl:
    label: {en: Plastic strain range, it: Escursione di deformazione plastica}
    about:
      en: Ductility sets the height of the plastic line, which falls much faster.
      it: La duttilità fissa l’altezza della retta plastica, che scende molto più in fretta.
    formula: plastic(N_design)
    also:
      - formula: 2*plastic_amplitude(2*N_design)
    mistakes:
      - *reversals_put_in
      - {id: amplitude-for-range, formula: Delta_eps_pl/2, say: *amplitude_for_range}
      - id: no-exponent
        instead: {ductility_power: 1}
        say:
          en: You left out the exponent of $eps_f$, which is {{ ductility_power }}.
          it: Hai omesso l’esponente di $eps_f$, che vale {{ ductility_power }}.
  Delta_eps:
    label: {en: Strain range for the design life, it: Escursione di deformazione per la durata di progetto}
    about: {en: The two parts add up., it: Le due parti si sommano.}
    formula: Delta_eps_el + Delta_eps_pl
    mistakes:
      - {id: amplitude-for-range, formula: Delta_eps/2, say: *amplitude_for_range}
  N_transition:
    section: {en: Life, it: Durata}
    symbol: N_t
    label: {en: Transition life, it: Durata di transizione}
    about:
      en: The life at which the two lines cross. At shorter lives ductility counts for more, and at longer ones strength.
      it: La durata a cui le due rette si incrociano. Per durate minori conta di più la duttilità, per durate maggiori la resistenza.
    solve: elastic(N_transition) = plastic(N_transition)
    also:
      - formula: N_design*(Delta_eps_pl/Delta_eps_el)^(1/(slope_pl - slope_el))
    unit: cycles
    tolerance: 3%
    mistakes:
      - id: reversals-as-cycles
        formula: 2*N_transition
        say: &reversals
          en: That is the number of reversals. The life in cycles is half of it.
          it: Questo è il numero di alternanze. La durata in cicli ne è la metà.
  N:
    label: {en: Life in service, it: Durata in esercizio}
    about:
      en: Enter the law with the range, which is twice the amplitude. Solve by trial, interpolating in logarithms.
      it: Si entra nella legge con l’escursione, che è il doppio dell’ampiezza. Si risolve per tentativi, interpolando nei logaritmi.
    solve: 2*eps_a = elastic(N) + plastic(N)
    between: &any_life [1e-6, 1e30]
    also:
      - {solve: eps_a = elastic_amplitude(2*N) + plastic_amplitude(2*N), between: *any_life}
    unit: cycles
    tolerance: 5%
    mistakes:
      - {id: reversals-as-cycles, formula: 2*N, say: *reversals}
      - id: amplitude-as-range
        instead: {eps_a: eps_a/2}
        say:
          en: You set the amplitude equal to a law that gives the range. Double it first.
          it: Hai uguagliato l’ampiezza a una legge che dà l’escursione. Va prima raddoppiata.
      - id: percent
        instead: {eps_a: 100*eps_a}
        say:
          en: You left the strain in per cent. Divide it by 100 first.
          it: Hai lasciato la deformazione in percento. Va prima divisa per 100.
  lasts:
    label: {en: Does the part reach its design life?, it: Il componente raggiunge la durata di progetto?}
    about:
      en: Compare the two lives. The method is a first estimate, so a real design needs a wide margin or fatigue tests.
      it: Si confrontano le due durate. Il metodo dà una prima stima, quindi un progetto reale richiede un ampio margine o prove di fatica.
    choice: N >= N_design

require:
  - 1e2 <= N <= 1e6
  - N > 1.4*N_design or N < N_design/1.4
  - abs(eps_f - 1) > 0.1

figures:
  slopes:
    step: N
    caption:
      en: The estimated curve with its elastic and plastic lines.
      it: La curva stimata con le rette elastica e plastica.
    plot:
      x: {label: $N$, unit: cycles, log: true, from: 1, to: 1e6}
      y: {label: $Delta_eps$, log: true, from: 1e-3, to: 2}
      curves:
        - {y: elastic(x) + plastic(x), label: {en: total, it: totale}, style: solid}
        - {y: elastic(x), label: {en: elastic, it: elastica}, style: dashed}
        - {y: plastic(x), label: {en: plastic, it: plastica}, style: dotted}
      points:
        - {x: N, y: 2*eps_a, drop: true, label: $N$}
        - {x: N_design, y: Delta_eps, label: $N_design$}
        - {x: N_transition, y: elastic(N_transition), label: $N_transition$}
