format: 1
id: strain-life
title:
  en: Low-cycle fatigue life at a given strain
  it: Durata a fatica oligociclica a deformazione imposta

statement:
  en: |
    A smooth specimen{% if material %} ({{ material }}){% endif %} is cycled at the strain
    amplitude {{ eps_a | given }}. The table gives its elastic modulus and its strain-life constants.

    Find its cyclic stress-strain curve, the stress amplitude, and the elastic and plastic parts of
    the strain. Then find its life at zero mean stress, its transition life, and its life under the
    mean stress {{ sigma_m | given }}.
  it: |
    Un provino liscio{% if material %} ({{ material }}){% endif %} è sollecitato ciclicamente con
    ampiezza di deformazione {{ eps_a | given }}. La tabella ne riporta il modulo elastico e le
    costanti della curva deformazione-vita.

    Determinare la curva ciclica, l’ampiezza di tensione e le parti elastica e plastica della
    deformazione. Determinare poi la durata a tensione media nulla, la durata di transizione e la
    durata con la tensione media {{ sigma_m | given }}.
conventions:
  en: |
    Take the cyclic curve that is compatible with the Basquin and Coffin-Manson laws, and allow for
    the mean stress by Smith-Watson-Topper. One cycle has two reversals. Give strains as pure numbers.
  it: |
    Assumere la curva ciclica compatibile con le leggi di Basquin e di Coffin-Manson, e tenere conto
    della tensione media con Smith-Watson-Topper. Un ciclo ha due alternanze. Indicare le
    deformazioni come numeri puri.

inputs:
  material: {row_of: materials, where: {doubtful: no}}
  E: {unit: MPa, column: material.E, label: {en: Elastic modulus, it: Modulo elastico}}
  sigma_f:
    symbol: sigma'_f
    unit: MPa
    column: material.sigma_f
    label: {en: Fatigue strength coefficient, it: Coefficiente di resistenza a fatica}
  b: {column: material.b, label: {en: Fatigue strength exponent, it: Esponente di resistenza a fatica}}
  eps_f:
    symbol: eps'_f
    column: material.eps_f
    label: {en: Fatigue ductility coefficient, it: Coefficiente di duttilità a fatica}
  c: {column: material.c, label: {en: Fatigue ductility exponent, it: Esponente di duttilità a fatica}}
  eps_a: {from: 0.0015, to: 0.02, step: 0.0001, show_in: "%"}
  sigma_m: {unit: MPa, from: 0.03*sigma_f, to: 0.18*sigma_f, step: 5}

laws:
  elastic(R): sigma_f/E*R^b
  plastic(R): eps_f*R^c
  hardening(S): (S/K_prime)^(1/n_prime)

steps:
  n_prime:
    section: {en: Cyclic curve, it: Curva ciclica}
    label: {en: Cyclic hardening exponent, it: Esponente di incrudimento ciclico}
    about:
      en: Eliminating the life between the Basquin and Coffin-Manson laws leaves a power law between stress and plastic strain.
      it: Eliminando la durata tra le leggi di Basquin e di Coffin-Manson resta una legge di potenza tra tensione e deformazione plastica.
    formula: b/c
    possible: 0 < n_prime < 1
  K_prime:
    label: {en: Cyclic strength coefficient, it: Coefficiente di resistenza ciclica}
    about:
      en: The same power law passes through the point of a single reversal.
      it: La stessa legge di potenza passa per il punto di una sola alternanza.
    solve: sigma_f = K_prime*eps_f^n_prime
    unit: MPa
  sigma_a:
    label: {en: Stress amplitude, it: Ampiezza di tensione}
    about:
      en: The cyclic curve adds an elastic and a plastic strain. It has no closed form for the stress, so solve it by trial.
      it: La curva ciclica somma una deformazione elastica e una plastica. Non si inverte in forma chiusa, quindi si risolve per tentativi.
    solve: eps_a = sigma_a/E + hardening(sigma_a)
    between: [0, E*eps_a]
    unit: MPa
    mistakes: &strain_mistakes
      - &range
        id: range-as-amplitude
        instead: {eps_a: 2*eps_a}
        say:
          en: You used the strain range. The law is written for the amplitude, which is half of it.
          it: Hai usato l’escursione di deformazione. La legge è scritta per l’ampiezza, che ne è la metà.
      - &percent
        id: percent
        instead: {eps_a: 100*eps_a}
        say:
          en: You left the strain in per cent. Divide it by 100 first.
          it: Hai lasciato la deformazione in percento. Va prima divisa per 100.
  eps_el:
    label: {en: Elastic strain amplitude, it: Ampiezza di deformazione elastica}
    about: {en: Hooke’s law gives the elastic part., it: La legge di Hooke dà la parte elastica.}
    formula: sigma_a/E
  eps_pl:
    label: {en: Plastic strain amplitude, it: Ampiezza di deformazione plastica}
    about: {en: The rest of the strain is plastic., it: Il resto della deformazione è plastico.}
    formula: eps_a - eps_el
    also:
      - formula: hardening(sigma_a)
    mistakes: [*range, *percent]
  reversals:
    section: {en: Life, it: Durata}
    symbol: 2 N
    label: {en: Reversals to failure at zero mean stress, it: Alternanze a rottura a tensione media nulla}
    about:
      en: The strain is the sum of Basquin’s elastic line and Coffin-Manson’s plastic line. Solve by trial, interpolating in logarithms.
      it: La deformazione è la somma della retta elastica di Basquin e di quella plastica di Coffin-Manson. Si risolve per tentativi, interpolando nei logaritmi.
    solve: eps_a = elastic(reversals) + plastic(reversals)
    between: &any_life [1e-6, 1e30]
    unit: reversals
    tolerance: 5%
    mistakes: *strain_mistakes
  N:
    label: {en: Life at zero mean stress, it: Durata a tensione media nulla}
    about: {en: Each cycle has two reversals., it: Ogni ciclo ha due alternanze.}
    formula: 0.5*reversals
    unit: cycles
    tolerance: 5%
    mistakes:
      - id: reversals-as-cycles
        formula: 2*N
        say: &reversals
          en: That is the number of reversals. The life in cycles is half of it.
          it: Questo è il numero di alternanze. La durata in cicli ne è la metà.
  N_transition:
    symbol: N_t
    label: {en: Transition life, it: Durata di transizione}
    about:
      en: The life at which the elastic and plastic lines cross. At shorter lives the plastic strain is the larger.
      it: La durata a cui le rette elastica e plastica si incrociano. Per durate minori prevale la deformazione plastica.
    solve: elastic(2*N_transition) = plastic(2*N_transition)
    unit: cycles
    tolerance: 5%
    mistakes:
      - {id: reversals-as-cycles, formula: 2*N_transition, say: *reversals}
  sigma_max:
    label: {en: Peak stress, it: Tensione massima}
    about:
      en: The mean stress lifts the whole cycle.
      it: La tensione media alza tutto il ciclo.
    formula: sigma_a + sigma_m
    unit: MPa
  N_swt:
    symbol: N_SWT
    label: {en: Life under the mean stress, it: Durata con la tensione media}
    about:
      en: By Smith-Watson-Topper, cycles with the same product of peak stress and strain amplitude have the same life.
      it: Secondo Smith-Watson-Topper, cicli con lo stesso prodotto di tensione massima e ampiezza di deformazione hanno la stessa durata.
    solve: sigma_max*eps_a = sigma_f^2/E*(2*N_swt)^(2*b) + sigma_f*eps_f*(2*N_swt)^(b + c)
    between: *any_life
    cases:
      - if: sigma_max <= 0
        then: inf
        say:
          en: A cycle that never reaches tension does no damage.
          it: Un ciclo che non arriva mai in trazione non dà danno.
    unit: cycles
    tolerance: 5%
    mistakes:
      - {id: reversals-as-cycles, formula: 2*N_swt, say: *reversals}
      - id: amplitude-for-peak
        instead: {sigma_max: sigma_a}
        say:
          en: You used the stress amplitude. Smith-Watson-Topper takes the peak stress.
          it: Hai usato l’ampiezza di tensione. Smith-Watson-Topper usa la tensione massima.
      - *range
      - *percent

require:
  - 1e2 <= N <= 1e6
  - 1e2 <= N_swt <= 1e6
  - eps_pl >= 0.15*eps_a
  - sigma_max < 0.8*sigma_f
  - N_swt < 0.8*N

figures:
  strain_life:
    step: N_transition
    caption:
      en: The strain-life curve with its elastic and plastic lines.
      it: La curva deformazione-vita con le rette elastica e plastica.
    plot:
      x: {label: $reversals$, unit: reversals, log: true, from: 1, to: 1e7}
      y: {label: $eps_a$, log: true, from: 1e-4, to: 2}
      curves:
        - {y: elastic(x) + plastic(x), label: {en: total, it: totale}, style: solid}
        - {y: elastic(x), label: {en: elastic, it: elastica}, style: dashed}
        - {y: plastic(x), label: {en: plastic, it: plastica}, style: dotted}
      points:
        - {x: reversals, y: eps_a, drop: true, label: $reversals$}
        - {x: 2*N_transition, y: elastic(2*N_transition), label: $2*N_transition$}
