format: 1
id: hysteresis-damping
title:
  en: Hysteresis and internal damping
  it: Isteresi e smorzamento interno

statement:
  en: |
    A specimen{% if material %} of {{ material }}{% endif %} is cycled about zero stress by a
    sinusoidal axial load. Its strain is sinusoidal too, and lags the stress by the angle $Phi$.
    The stress is uniform over the volume $V$.

    Find the complex modulus with its two parts, the energy stored and the energy lost in a cycle, the
    usual measures of damping, and the power that turns into heat.
  it: |
    Un provino{% if material %} di {{ material }}{% endif %} è soggetto a un carico assiale sinusoidale
    a media nulla. Anche la deformazione è sinusoidale, ed è in ritardo sulla tensione dell’angolo
    $Phi$. La tensione è uniforme nel volume $V$.

    Determinare il modulo complesso con le sue due parti, l’energia immagazzinata e quella dissipata in
    un ciclo, le consuete misure dello smorzamento e la potenza trasformata in calore.
conventions:
  en: |
    The material is linear. Energies are per unit volume, and the stored one is {{ law("T") }}.
    Take the damping as light when you find the logarithmic decrement. Give ratios as pure numbers.
  it: |
    Il materiale è lineare. Le energie sono per unità di volume e quella immagazzinata è {{ law("T") }}.
    Per il decremento logaritmico considerare piccolo lo smorzamento. Indicare i rapporti come numeri puri.

tables:
  polymers:
    rows:
      - {name: acrylic (PMMA), name_it: polimetilmetacrilato, E_low: 3200, E_high: 4800, lag_low: 3, lag_high: 5.5, strain: 0.003}
      - {name: polyamide, name_it: poliammide, E_low: 1200, E_high: 2600, lag_low: 2, lag_high: 6, strain: 0.004}
      - {name: polypropylene, name_it: polipropilene, E_low: 1300, E_high: 1900, lag_low: 2.5, lag_high: 5, strain: 0.004}
      - {name: polyethylene, name_it: polietilene, E_low: 800, E_high: 1500, lag_low: 3.5, lag_high: 7.5, strain: 0.004}
      - {name: filled rubber, name_it: gomma caricata, E_low: 6, E_high: 16, lag_low: 5, lag_high: 10, strain: 0.04}

inputs:
  material: {row_of: polymers}
  E_low: {unit: MPa, column: material.E_low}
  E_high: {unit: MPa, column: material.E_high}
  lag_low: {unit: deg, column: material.lag_low}
  lag_high: {unit: deg, column: material.lag_high}
  strain: {column: material.strain}
  strain_share: {from: 0.5, to: 1.25, step: 0.05}
  stiffness: {unit: MPa, from: E_low, to: E_high}
  sigma_max: {unit: MPa, formula: stiffness*eps_max, round_figures: 2, label: {en: Stress amplitude, it: Ampiezza di tensione}}
  eps_max:
    formula: strain_share*strain
    round_figures: 2
    show_in: "%"
    label: {en: Strain amplitude, it: Ampiezza di deformazione}
  Phi: {unit: deg, from: lag_low, to: lag_high, step: 0.1, label: {en: Phase lag, it: Angolo di ritardo}}
  f: {unit: Hz, one_of: [2, 3, 4, 5, 8, 10], label: {en: Frequency, it: Frequenza}}
  V: {unit: cm^3, one_of: [4, 5, 6, 8, 12, 15, 20], label: {en: Volume, it: Volume}}

steps:
  E_star:
    section: {en: Complex modulus, it: Modulo complesso}
    symbol: "|E*|"
    label: {en: Magnitude of the complex modulus, it: Valore assoluto del modulo complesso}
    about:
      en: The ratio of the two amplitudes, although they are not reached at the same instant.
      it: Il rapporto tra le due ampiezze, anche se non sono raggiunte nello stesso istante.
    formula: sigma_max/eps_max
    unit: MPa
    mistakes:
      - &percent
        id: percent
        instead: {eps_max: 100*eps_max}
        say:
          en: You left the strain in per cent. Divide it by 100 first.
          it: Hai lasciato la deformazione in percento. Va prima divisa per 100.
  E_storage:
    symbol: E'
    label: {en: Storage modulus, it: Modulo conservativo}
    about:
      en: The part of the stress that is in phase with the strain acts as a spring, and gives its work back.
      it: La parte di tensione in fase con la deformazione agisce come una molla, e restituisce il lavoro.
    formula: E_star*cos(Phi)
    unit: MPa
    tolerance: 0.5%
    mistakes:
      - id: parts-swapped
        formula: E_star*sin(Phi)
        say: &swapped
          en: You swapped the two parts. The storage modulus has the cosine, and the loss modulus the sine.
          it: Hai scambiato le due parti. Il modulo conservativo ha il coseno, quello dissipativo il seno.
  E_loss:
    symbol: E''
    label: {en: Loss modulus, it: Modulo dissipativo}
    about:
      en: The part that is a quarter of a cycle ahead acts as a damper, and turns its work into heat.
      it: La parte in anticipo di un quarto di ciclo agisce come uno smorzatore, e trasforma il lavoro in calore.
    formula: E_star*sin(Phi)
    also:
      - formula: E_storage*tan(Phi)
    unit: MPa
    possible: E_loss > 0
    mistakes:
      - {id: parts-swapped, formula: E_star*cos(Phi), say: *swapped}
      - &degrees
        id: degrees-as-radians
        instead: {Phi: 180/pi*Phi}
        say: &in_degrees
          en: You took the angle’s degrees as radians. Convert it, or set the calculator to degrees.
          it: Hai usato i gradi dell’angolo come radianti. Convertilo, o imposta la calcolatrice in gradi.

  T:
    section: {en: Energy, it: Energia}
    label: {en: Stored energy, it: Energia immagazzinata}
    about:
      en: The triangle under the line from the origin to the two amplitudes. One MPa is 1000 kJ/m³.
      it: Il triangolo sotto la retta che va dall’origine alle due ampiezze. Un MPa equivale a 1000 kJ/m³.
    formula: sigma_max*eps_max/2
    unit: kJ/m^3
    mistakes:
      - *percent
      - id: no-half
        formula: 2*T
        say:
          en: You left out the half. The stress grows with the strain, so the area is a triangle.
          it: Hai omesso il fattore un mezzo. La tensione cresce con la deformazione, quindi l’area è un triangolo.
  Delta_T:
    symbol: Delta T
    label: {en: Energy lost in a cycle, it: Energia dissipata in un ciclo}
    about:
      en: Because of the lag, stress against strain traces an ellipse. Its area is the work that is not given back.
      it: A causa del ritardo, tensione e deformazione descrivono un’ellisse. La sua area è il lavoro non restituito.
    formula: pi*sigma_max*eps_max*sin(Phi)
    also:
      - formula: pi*E_loss*eps_max^2
      - formula: 2*pi*T*sin(Phi)
    unit: kJ/m^3
    possible: Delta_T > 0
    mistakes:
      - *degrees
      - id: no-pi
        formula: Delta_T/pi
        say:
          en: You left out $pi$, which the area of an ellipse has.
          it: Hai omesso $pi$, che compare nell’area di un’ellisse.
  power:
    symbol: P_d
    label: {en: Power turned into heat, it: Potenza dissipata in calore}
    about:
      en: The whole volume loses that energy in each cycle. This is why a specimen warms up in a fast test.
      it: Tutto il volume dissipa quell’energia a ogni ciclo. Per questo un provino si scalda in una prova veloce.
    formula: Delta_T*V*f
    unit: mW
    possible: power > 0
    mistakes:
      - id: angular-frequency
        instead: {f: 2*pi*f}
        say:
          en: You used the angular frequency. The energy is lost once in a cycle, so multiply by $f$.
          it: Hai usato la pulsazione. L’energia si dissipa una volta per ciclo, quindi si moltiplica per $f$.

  Psi:
    section: {en: Measures of damping, it: Misure dello smorzamento}
    label: {en: Specific damping capacity, it: Capacità di smorzamento specifica}
    about:
      en: The share of the stored energy that one cycle loses. The amplitudes cancel, which leaves $2*pi*sin(Phi)$.
      it: La frazione dell’energia immagazzinata che si perde in un ciclo. Le ampiezze si semplificano e resta $2*pi*sin(Phi)$.
    formula: Delta_T/T
    also:
      - formula: 2*pi*sin(Phi)
    possible: Psi > 0
    mistakes:
      - id: per-radian
        formula: Psi/(2*pi)
        say:
          en: That is the loss for one radian. A cycle has $2*pi$ of them.
          it: Questa è la perdita per un radiante. Un ciclo ne ha $2*pi$.
  eta:
    label: {en: Loss factor, it: Fattore di perdita}
    about:
      en: The loss modulus over the storage modulus.
      it: Il rapporto tra modulo dissipativo e modulo conservativo.
    formula: tan(Phi)
    also:
      - formula: E_loss/E_storage
    possible: eta > 0
    mistakes: [*degrees]
  delta:
    label: {en: Logarithmic decrement, it: Decremento logaritmico}
    about:
      en: In free vibration the energy goes with the square of the amplitude, so the amplitude loses half the share that the energy does. This is nearly $pi*Phi$, with the angle in radians.
      it: In vibrazione libera l’energia va con il quadrato dell’ampiezza, quindi l’ampiezza perde metà della frazione persa dall’energia. Il risultato è circa $pi*Phi$, con l’angolo in radianti.
    formula: Psi/2
    also:
      - formula: pi*Phi
      - formula: pi*eta
    tolerance: 2%
    possible: delta > 0
    mistakes:
      - id: half-the-lag
        formula: Phi/2
        say:
          en: You halved the angle $Phi$. The decrement is half of $Psi$, which is nearly $pi*Phi$.
          it: Hai dimezzato l’angolo $Phi$. Il decremento è la metà di $Psi$, cioè circa $pi*Phi$.
      - {id: degrees-as-radians, formula: 180*Phi, say: *in_degrees}

require:
  - 0 < Phi <= 10

figures:
  lag:
    show: sheet
    caption: {en: The strain lags the stress. The lag is exaggerated., it: La deformazione è in ritardo sulla tensione. Il ritardo è esagerato.}
    width: 110
    height: 48
    plot:
      x: {label: $omega*t$, from: 0, to: 4*pi, numbers: false}
      y: {from: -1.2, to: 1.2, numbers: false}
      curves:
        - {y: sin(x), label: $sigma_max*sin(omega*t)$, style: solid}
        - {y: 0.7*sin(x - 0.6), label: $eps_max*sin(omega*t - Phi)$, style: dashed}
  ellipse:
    step: Delta_T
    caption:
      en: The hysteresis loop, run clockwise. Its area is the energy lost; the shaded triangle is the energy stored.
      it: Il ciclo di isteresi, percorso in senso orario. La sua area è l’energia dissipata; il triangolo ombreggiato è quella immagazzinata.
    plot:
      x: {label: $eps$}
      y: {label: $sigma$, unit: MPa}
      bands:
        - {lower: 0, upper: E_star*x, from: 0, to: eps_max, label: $T$}
      curves:
        - {x: eps_max*sin(t - Phi), y: sigma_max*sin(t), from: 0, to: 2*pi, label: {en: loop, it: ciclo}, style: solid}
