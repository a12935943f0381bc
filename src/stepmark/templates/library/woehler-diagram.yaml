format: 1
id: woehler-diagram
title:
  en: The Wöhler diagram and its scatter
  it: Il diagramma di Wöhler e la sua dispersione

statement:
  en: |
    The figure shows the Wöhler curve of a steel with the ultimate strength {{ Rm | given }}, from
    tests in rotating bending. Its fatigue limit, as it is usually quoted, is {{ sigma_D | given }}.
    From one specimen to the next the limit scatters with the standard deviation {{ s | given }}.

    Name the three regions of the curve. Say how many of {{ specimens }} specimens are expected to
    break if all are tested at the amplitude $sigma_D$. Then find the limit for the survival
    probability {{ p | given }}, and say whether the amplitude {{ sigma_a | given }} meets it.
  it: |
    La figura mostra la curva di Wöhler di un acciaio con carico di rottura {{ Rm | given }}, ricavata
    da prove di flessione rotante. Il limite di fatica, come lo si dichiara di solito, è
    {{ sigma_D | given }}. Da un provino all’altro il limite varia con deviazione standard {{ s | given }}.

    Dare un nome alle tre zone della curva. Dire quanti provini su {{ specimens }} ci si attende che si
    rompano provandoli tutti all’ampiezza $sigma_D$. Determinare poi il limite per la probabilità di
    sopravvivenza {{ p | given }} e dire se l’ampiezza {{ sigma_a | given }} lo rispetta.
conventions:
  en: |
    The fatigue limit has a normal distribution. The table gives, for some probabilities, the value
    that a standard normal variable stays below. Apply no other safety factor.
  it: |
    Il limite di fatica ha distribuzione normale. La tabella dà, per alcune probabilità, il valore
    sotto cui resta una variabile normale standard. Non applicare altri coefficienti di sicurezza.

indices:
  k: {count: 6, label: {en: Entry, it: Voce}}

inputs:
  Rm: {symbol: R_m, unit: MPa, from: 500, to: 1200, step: 10}
  sigma_D: {unit: MPa, from: 0.42*Rm, to: 0.52*Rm, step: 5}
  s: {unit: MPa, from: 0.05*sigma_D, to: 0.09*sigma_D, step: 1}
  p: {one_of: [0.9, 0.95, 0.975, 0.99, 0.995, 0.999], show_in: "%"}
  sigma_a:
    unit: MPa
    from: sigma_D - (normal_quantile(p) + 1.3)*s
    to: sigma_D - (normal_quantile(p) - 1.2)*s
    step: 5
  specimens: {symbol: n, from: 12, to: 60, step: 2}
  table_p:
    symbol: P
    formula: if(k = 1, 0.9, if(k = 2, 0.95, if(k = 3, 0.975, if(k = 4, 0.99, if(k = 5, 0.995, 0.999)))))
    show_in: "%"
    show: true
    label: {en: Probability, it: Probabilità}
  table_z:
    symbol: z_P
    formula: normal_quantile(table_p)
    show: true
    label: {en: Standard normal quantile, it: Quantile della normale standard}
  # The letters on the figure, from left to right.
  lettering: {one_of: [ABC, ACB, BAC, BCA, CAB, CBA], default: ABC}
  first:
    formula: if(lettering = "ABC" or lettering = "ACB", "A", if(lettering = "BAC" or lettering = "BCA", "B", "C"))
    show: false
  second:
    formula: if(lettering = "BAC" or lettering = "CAB", "A", if(lettering = "ABC" or lettering = "CBA", "B", "C"))
    show: false
  third:
    formula: if(first != "A" and second != "A", "A", if(first != "B" and second != "B", "B", "C"))
    show: false
  N_F: {value: 1e3, unit: cycles, show: false}
  N_D: {value: 2e6, unit: cycles, show: false}
  k_F: {value: 0.9, show: false}

laws:
  region(letter): if(first = letter, "low_cycle", if(second = letter, "finite_life", "infinite_life"))
  share(life, limit): >-
    if(life < N_F, k_F^(ln(life)/ln(N_F)),
    k_F*(limit/k_F)^min(1, ln(life/N_F)/ln(N_D/N_F)))
  median(life): Rm*share(life, sigma_D/Rm)

steps:
  region_A:
    section: {en: The curve, it: La curva}
    label: {en: Region A, it: Zona A}
    about: &regions
      en: On the left the material yields in every cycle, and lasts few of them. In the sloping part it stays nearly elastic, but still breaks. Past the knee, a specimen that has not broken never will.
      it: A sinistra il materiale si plasticizza a ogni ciclo, e ne sopporta pochi. Nel tratto inclinato resta quasi elastico, ma arriva comunque a rottura. Oltre il ginocchio, un provino che non si è rotto non si rompe più.
    choice: region("A")
    options: &names
      finite_life: {en: finite life, it: vita a termine}
      infinite_life: {en: infinite life, it: vita infinita}
      low_cycle: {en: low-cycle, it: oligociclica}
  region_B:
    label: {en: Region B, it: Zona B}
    about: &see_figure
      en: "From left to right: {{ first }} is low-cycle fatigue, {{ second }} finite life and {{ third }} infinite life."
      it: "Da sinistra a destra: {{ first }} è la fatica oligociclica, {{ second }} la vita a termine e {{ third }} la vita infinita."
    choice: region("B")
    options: *names
  region_C:
    label: {en: Region C, it: Zona C}
    about: *see_figure
    choice: region("C")
    options: *names

  broken:
    section: {en: Scatter, it: Dispersione}
    symbol: n_r
    label: {en: Specimens expected to break at $sigma_D$, it: Rotture attese a $sigma_D$}
    about:
      en: The quoted limit is a median. Half of the specimens have a lower limit of their own, and break.
      it: Il limite dichiarato è una mediana. Metà dei provini ha un proprio limite più basso, e si rompe.
    formula: specimens/2
    mistakes:
      - id: none-break
        formula: 0
        say:
          en: The quoted limit is not a stress that every specimen survives. It is a median.
          it: Il limite dichiarato non è una tensione a cui sopravvivono tutti i provini. È una mediana.
      - id: all-break
        formula: specimens
        say:
          en: Only the specimens whose own limit is below the quoted one break. It is a median.
          it: Si rompono solo i provini con un limite proprio inferiore a quello dichiarato, che è una mediana.
  z:
    label: {en: Standard deviations to the limit for $p$, it: Deviazioni standard fino al limite per $p$}
    about:
      en: Only the weak specimens matter, so the whole probability of failure lies in one tail. Enter the table with $p$ itself.
      it: Contano solo i provini deboli, quindi tutta la probabilità di rottura sta in una sola coda. Si entra in tabella proprio con $p$.
    formula: normal_quantile(p)
    read_at: p
    magnitude: true
    possible: z > 0
    mistakes:
      - id: two-tails
        instead: {p: (1 + p)/2}
        say:
          en: You shared the failures between both tails. A specimen that is stronger than the median does not fail.
          it: Hai ripartito le rotture tra le due code. Un provino più resistente della mediana non si rompe.
  sigma_Dp:
    symbol: sigma_D_p
    label: {en: Fatigue limit for the probability $p$, it: Limite di fatica per la probabilità $p$}
    about:
      en: For more specimens to survive, the amplitude must be that many standard deviations below the median.
      it: Perché sopravvivano più provini, l’ampiezza deve stare di altrettante deviazioni standard sotto la mediana.
    formula: sigma_D - z*s
    unit: MPa
    tolerance: 0.5%
    min_figures: 3
    possible: sigma_Dp > 0
    mistakes:
      - id: scatter-added
        formula: sigma_D + z*s
        say:
          en: You added the scatter. At that amplitude the share $p$ of the specimens would break, not survive.
          it: Hai sommato la dispersione. A quell’ampiezza la frazione $p$ dei provini si romperebbe, anziché sopravvivere.
      - id: limit-times-probability
        formula: p*sigma_D
        say:
          en: You multiplied the limit by the probability. How far it falls depends on the scatter.
          it: Hai moltiplicato il limite per la probabilità. Di quanto scende dipende dalla dispersione.
  safe:
    label: {en: Does $sigma_a$ give the survival probability $p$?, it: Con $sigma_a$ si ottiene la probabilità di sopravvivenza $p$?}
    about:
      en: It is not enough to be below the median. The amplitude must not exceed the limit for that probability.
      it: Non basta stare sotto la mediana. L’ampiezza non deve superare il limite per quella probabilità.
    choice: sigma_a <= sigma_Dp

  sketch:
    section: {en: Open questions, it: Domande aperte}
    label:
      en: Sketch this steel’s Wöhler curve with its values, and the curve for the survival probability $p$. Add the shape that an aluminium alloy’s curve would have.
      it: Tracciare la curva di Wöhler di questo acciaio con i suoi valori e la curva per la probabilità di sopravvivenza $p$. Aggiungere l’andamento che avrebbe la curva di una lega di alluminio.
    rubric:
      - for:
          en: The curve starts at $Rm$, falls, and is level at $sigma_D$ past the knee.
          it: La curva parte da $Rm$, scende ed è orizzontale a $sigma_D$ oltre il ginocchio.
      - for:
          en: The curve for $p$ lies below it, and is level at the student’s own $sigma_Dp$.
          it: La curva per $p$ sta più in basso, ed è orizzontale al valore di $sigma_Dp$ trovato dallo studente.
      - for:
          en: The aluminium alloy’s curve keeps falling, with no level part.
          it: La curva della lega di alluminio continua a scendere, senza tratto orizzontale.
    model_answer:
      en: The steel’s curve starts at {{ Rm }}, falls slowly until {{ N_F }}, then along a straight line to the knee at {{ N_D }}, and stays at {{ sigma_D }}. The curve for $p$ runs below it and stays at {{ sigma_Dp }}. An aluminium alloy has no fatigue limit, so its curve keeps falling.
      it: La curva dell’acciaio parte da {{ Rm }}, scende lentamente fino a {{ N_F }}, poi lungo una retta fino al ginocchio a {{ N_D }}, e resta a {{ sigma_D }}. La curva per $p$ corre più in basso e resta a {{ sigma_Dp }}. Una lega di alluminio non ha limite di fatica, quindi la sua curva continua a scendere.
  meaning:
    label:
      en: What does the fatigue limit mean, and why can a designer not use it as it is quoted?
      it: Che cosa significa il limite di fatica, e perché un progettista non può usarlo così come è dichiarato?
    rubric:
      - for:
          en: It is the stress amplitude below which the life is unlimited.
          it: È l’ampiezza di tensione sotto la quale la durata è illimitata.
      - for:
          en: It is a median, so half of the specimens fail at it.
          it: È una mediana, quindi a quel livello metà dei provini si rompe.
      - for:
          en: It must be lowered for scatter, and for the size, surface and notches of a real part.
          it: Va ridotto per la dispersione e per dimensioni, finitura e intagli del componente reale.
    model_answer:
      en: The fatigue limit is the largest stress amplitude that a specimen bears for an unlimited number of cycles. It differs from one specimen to the next, and the quoted value is the median, at which half of them fail. A designer lowers it to the survival probability that is needed. It also holds for small polished specimens, so it is lowered again for the size, surface and notches of the part.
      it: Il limite di fatica è la massima ampiezza di tensione che un provino sopporta per un numero illimitato di cicli. Varia da un provino all’altro, e il valore dichiarato è la mediana, a cui metà dei provini si rompe. Il progettista lo riduce fino alla probabilità di sopravvivenza richiesta. Inoltre vale per piccoli provini lucidati, quindi va ridotto ancora per dimensioni, finitura e intagli del componente.

require:
  - any(table_p = p)
  - sigma_a < sigma_D
  - abs(sigma_a/sigma_Dp - 1) > 0.02

figures:
  regions:
    show: sheet
    caption: {en: The Wöhler curve. Both axes are logarithmic., it: La curva di Wöhler. Entrambi gli assi sono logaritmici.}
    height: 55
    plot:
      x: &life {label: $N$, unit: cycles, log: true, from: 1, to: 200*N_D}
      y: {label: $sigma_a$, log: true, from: 0.33, to: 1.3, numbers: false}
      curves:
        - {through: [[1, 1], [N_F, k_F], [N_D, 0.47], [200*N_D, 0.47]], style: solid}
      regions:
        - {to: N_F, label: "{{ first }}"}
        - {from: N_F, to: N_D, label: "{{ second }}"}
        - {from: N_D, label: "{{ third }}"}
  blank_axes:
    show: sheet
    step: sketch
    height: 60
    plot:
      x: *life
      y: {label: $sigma_a$, from: 0, to: 1, numbers: false}
  scatter:
    step: sketch
    caption:
      en: The regions and the scatter. Left of the knee the band is only indicative, as is the aluminium alloy’s curve.
      it: Le zone e la dispersione. A sinistra del ginocchio la banda è solo indicativa, come la curva della lega di alluminio.
    height: 85
    plot:
      x: *life
      y: {label: $sigma_a$, unit: MPa, log: true, from: 90, to: 1.5*Rm}
      bands:
        - lower: Rm*share(x, sigma_Dp/Rm)
          upper: Rm*share(x, (2*sigma_D - sigma_Dp)/Rm)
      curves:
        - {y: median(x), label: {en: median, it: mediana}, style: solid}
        - {y: "Rm*share(x, sigma_Dp/Rm)", label: "{{ p | given }}", style: dashed}
        - {through: [[1, 400], [N_F, 340], [200*N_D, 110]], label: {en: aluminium alloy, it: lega di alluminio}, style: dotted}
      regions:
        - {to: N_F, label: {en: "{{ first }}: low-cycle", it: "{{ first }}: oligociclica"}}
        - {from: N_F, to: N_D, label: {en: "{{ second }}: finite life", it: "{{ second }}: vita a termine"}}
        - {from: N_D, label: {en: "{{ third }}: infinite life", it: "{{ third }}: vita infinita"}}
