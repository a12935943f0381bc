format: 1
id: notch-neuber
title:
  en: Local strain and life at a notch
  it: Deformazione locale e durata in un intaglio

statement:
  en: |
    A notched plate{% if material %} ({{ material }}){% endif %} carries a nominal stress of amplitude
    {{ S_a | given }} and mean {{ S_m | given }}. The notch has the stress concentration factor
    {{ Kt | given }}, and the notch sensitivity is {{ q | given }}. The table gives the material’s
    cyclic curve and its strain-life constants.

    Find the stress and strain amplitudes at the root of the notch, the hysteresis loop with its
    mean stress, and the number of cycles that it takes to start a crack.
  it: |
    Una piastra intagliata{% if material %} ({{ material }}){% endif %} è soggetta a una tensione nominale di
    ampiezza {{ S_a | given }} e valore medio {{ S_m | given }}. Il coefficiente d’intaglio teorico è
    {{ Kt | given }} e la sensibilità all’intaglio è {{ q | given }}. La tabella riporta la curva
    ciclica del materiale e le costanti della curva deformazione-vita.

    Determinare le ampiezze di tensione e di deformazione al fondo dell’intaglio, il ciclo di
    isteresi con la sua tensione media e il numero di cicli necessario a innescare una cricca.
conventions:
  en: |
    Take the nominal stress as elastic, and use Neuber’s rule with $Kf$ in place of $Kt$ (Topper).
    The first loading follows the cyclic curve to the nominal peak of larger magnitude. From there
    the loop follows Masing’s rule, and its mean stress does not relax. Find the life by
    Smith-Watson-Topper. Tension is positive. Give strains as pure numbers.
  it: |
    Considerare elastica la tensione nominale e usare la regola di Neuber con $Kf$ al posto di $Kt$
    (Topper). Il primo carico segue la curva ciclica fino al picco nominale di modulo maggiore. Da lì
    il ciclo segue la regola di Masing, senza rilassamento della tensione media. Calcolare la durata
    con Smith-Watson-Topper. La trazione è positiva. Indicare le deformazioni come numeri puri.

inputs:
  material: {row_of: materials, where: {doubtful: no}}
  E: {unit: MPa, column: material.E, label: {en: Elastic modulus, it: Modulo elastico}}
  K_prime:
    unit: MPa
    formula: sigma_f/eps_f^(b/c)
    round_to: 1
    label: {en: Cyclic strength coefficient, it: Coefficiente di resistenza ciclica}
  n_prime:
    formula: b/c
    round_figures: 3
    label: {en: Cyclic hardening exponent, it: Esponente di incrudimento ciclico}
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
  Kt: {symbol: K_t, from: 2.2, to: 4, step: 0.1}
  q: {one_of: [0.8, 0.85, 0.9, 1], default: 1}
  # The nominal mean over the nominal amplitude: 0 is R = -1, and 1 is R = 0.
  mean_ratio: {one_of: [-0.5, 0, 0.5, 0.75, 1]}
  S_a:
    unit: MPa
    from: 0.6*cyclic_yield(K_prime)/(1 + abs(mean_ratio))
    to: 0.88*cyclic_yield(K_prime)/(1 + abs(mean_ratio))
    step: 5
  S_m: {unit: MPa, formula: mean_ratio*S_a, round_to: 5, default: 0}

laws:
  plastic(S): (S/K_prime)^(1/n_prime)
  cyclic(S): S/E + plastic(S)
  cyclic_yield(K): K*0.002^n_prime
  neuber(S): (Kf*S)^2/E
  life(L): sigma_f^2/E*(2*L)^(2*b) + sigma_f*eps_f*(2*L)^(b + c)
  masing(range): 2*cyclic(range/2)
  centre(tip): sign(S_m)*(tip - eps_a)

steps:
  Kf:
    section: {en: Amplitudes at the notch, it: Ampiezze nell’intaglio}
    symbol: K_f
    label: {en: Fatigue notch factor, it: Coefficiente d’intaglio a fatica}
    about:
      en: Topper puts this factor in Neuber’s rule. With full notch sensitivity it equals $Kt$, and the rule is Neuber’s own.
      it: Topper usa questo coefficiente nella regola di Neuber. Con piena sensibilità all’intaglio coincide con $Kt$, e si ritrova la regola originale.
    formula: 1 + q*(Kt - 1)
    possible: Kf >= 1
    mistakes:
      - id: Kt-for-Kf
        formula: Kt
        when: q < 1
        say: &theoretical_factor
          en: "You used $Kt$. The notch sensitivity reduces it: {{ law('Kf') }}."
          it: "Hai usato $Kt$. La sensibilità all’intaglio lo riduce: {{ law('Kf') }}."
      - id: q-times-Kt
        formula: q*Kt
        when: q < 1
        say:
          en: "You multiplied all of $Kt$ by $q$. Only the part above 1 is reduced: {{ law('Kf') }}."
          it: "Hai moltiplicato tutto $Kt$ per $q$. Si riduce solo la parte oltre 1: {{ law('Kf') }}."
  product:
    symbol: C_N
    label: {en: Neuber’s product $sigma_a*eps_a$, it: Prodotto di Neuber $sigma_a*eps_a$}
    about:
      en: Yielding lowers the local stress and raises the local strain. By Neuber’s rule their product stays what it would be in an elastic material.
      it: La plasticizzazione abbassa la tensione locale e aumenta la deformazione locale. Per la regola di Neuber il loro prodotto resta quello di un materiale elastico.
    formula: neuber(S_a)
    unit: MPa
    mistakes:
      - {id: Kt-for-Kf, instead: {Kf: Kt}, when: q < 1, say: *theoretical_factor}
      - id: factor-not-squared
        formula: product/Kf
        say:
          en: You applied $Kf$ once. It raises both the stress and the strain, so it is squared.
          it: Hai applicato $Kf$ una sola volta. Aumenta sia la tensione sia la deformazione, quindi va al quadrato.
      - id: range-as-amplitude
        instead: {S_a: 2*S_a}
        say:
          en: You used the range of the nominal stress. The cyclic curve goes with the amplitude.
          it: Hai usato l’escursione della tensione nominale. Con la curva ciclica si usa l’ampiezza.
  sigma_a:
    label: {en: Local stress amplitude, it: Ampiezza di tensione locale}
    about:
      en: The notch root lies where Neuber’s hyperbola meets the cyclic curve. There is no closed form, so solve by trial.
      it: Il fondo dell’intaglio lavora dove l’iperbole di Neuber incontra la curva ciclica. Non c’è una forma chiusa, quindi si risolve per tentativi.
    solve: sigma_a*cyclic(sigma_a) = product
    between: [0, 1.001*sqrt(E*product)]
    unit: MPa
    mistakes:
      - id: elastic-notch
        formula: Kf*S_a
        say: &elastic_notch
          en: You took the notch root as elastic. It yields, so follow the cyclic curve.
          it: Hai considerato elastico il fondo dell’intaglio. Lì il materiale si plasticizza, quindi segui la curva ciclica.
  eps_a:
    label: {en: Local strain amplitude, it: Ampiezza di deformazione locale}
    about:
      en: Either curve now gives the strain. The hyperbola is less sensitive to the rounding of the stress.
      it: Ora la deformazione si ricava da una qualunque delle due curve. L’iperbole risente meno dell’arrotondamento della tensione.
    solve: sigma_a*eps_a = product
    also:
      - formula: cyclic(sigma_a)
    possible: eps_a > 0
    mistakes:
      - id: elastic-part
        formula: sigma_a/E
        say:
          en: That is the elastic part alone. Add the plastic strain.
          it: Questa è solo la parte elastica. Aggiungi la deformazione plastica.

  Delta_sigma:
    section: {en: Hysteresis loop, it: Ciclo di isteresi}
    label: {en: Height of the loop (stress range), it: Altezza del ciclo (escursione di tensione)}
    about:
      en: By Masing’s rule each branch of the loop is the cyclic curve doubled, so both ranges are twice the amplitudes.
      it: Per la regola di Masing ogni ramo del ciclo è la curva ciclica raddoppiata, quindi le escursioni sono il doppio delle ampiezze.
    formula: 2*sigma_a
    unit: MPa
    mistakes:
      - {id: elastic-notch, formula: 2*Kf*S_a, say: *elastic_notch}
  Delta_eps_pl:
    label: {en: Width of the loop (plastic strain range), it: Larghezza del ciclo (escursione di deformazione plastica)}
    about:
      en: What is left of the strain range once its elastic part is taken away.
      it: Ciò che resta dell’escursione di deformazione tolta la parte elastica.
    formula: 2*eps_a - Delta_sigma/E
    also:
      - formula: 2*plastic(Delta_sigma/2)
      - formula: 2*plastic(sigma_a)
      - formula: 2*(eps_a - sigma_a/E)
    tolerance: 2%
    possible: Delta_eps_pl > 0
    mistakes:
      - id: curve-not-doubled
        formula: plastic(Delta_sigma)
        say:
          en: You entered the cyclic curve with the stress range. A branch of the loop is that curve doubled in both stress and strain.
          it: Sei entrato nella curva ciclica con l’escursione di tensione. Un ramo del ciclo è quella curva raddoppiata sia in tensione sia in deformazione.
      - id: total-range
        formula: 2*eps_a
        say:
          en: That is the whole strain range. The width of the loop is its plastic part.
          it: Questa è l’intera escursione di deformazione. La larghezza del ciclo ne è la parte plastica.
  sigma_1:
    label: {en: "Local stress at the end of the first loading, in magnitude", it: "Tensione locale alla fine del primo carico, in modulo"}
    about:
      en: The first loading fixes one tip of the loop. Apply Neuber’s rule again, with the nominal peak of larger magnitude.
      it: Il primo carico fissa un vertice del ciclo. Si applica di nuovo la regola di Neuber, con il picco nominale di modulo maggiore.
    solve: sigma_1*cyclic(sigma_1) = neuber(abs(S_m) + S_a)
    between: [0, 1.001*Kf*(abs(S_m) + S_a)]
    cases:
      - if: S_m = 0
        then: sigma_a
        say:
          en: The load is fully reversed, so that peak is the amplitude.
          it: Il carico è alterno simmetrico, quindi quel picco è l’ampiezza.
    unit: MPa
    magnitude: true
    possible: sigma_1 > 0
    mistakes:
      - {id: elastic-notch, formula: Kf*(abs(S_m) + S_a), say: *elastic_notch}
  sigma_max:
    label: {en: Highest local stress, it: Tensione locale massima}
    about:
      en: A first loading in tension ends at the upper tip. One in compression ends at the lower tip, a whole range below it.
      it: Un primo carico di trazione termina nel vertice superiore. Uno di compressione termina in quello inferiore, un’intera escursione più in basso.
    formula: if(S_m >= 0, sigma_1, Delta_sigma - sigma_1)
    also:
      - formula: if(S_m >= 0, sigma_1, 2*sigma_a - sigma_1)
    unit: MPa
    ask: false
  sigma_m:
    label: {en: Local mean stress, it: Tensione media locale}
    about:
      en: The centre of the loop is one amplitude below its upper tip. Yielding leaves less mean stress than an elastic notch would have.
      it: Il centro del ciclo sta un’ampiezza sotto il vertice superiore. La plasticizzazione lascia una tensione media minore che in un intaglio elastico.
    formula: sigma_max - sigma_a
    also:
      - formula: if(S_m >= 0, sigma_1 - Delta_sigma/2, Delta_sigma/2 - sigma_1)
      - formula: if(S_m >= 0, sigma_1 - sigma_a, sigma_a - sigma_1)
    unit: MPa
    tolerance: 2%
    mistakes:
      - {id: elastic-notch, formula: Kf*S_m, when: S_m != 0, say: *elastic_notch}

  N_swt:
    section: {en: Life, it: Durata}
    symbol: N_SWT
    label: {en: Cycles to start a crack, it: Cicli per l’innesco della cricca}
    about:
      en: The notch root lasts as long as a smooth specimen with the same product of peak stress and strain amplitude. Solve by trial, interpolating in logarithms.
      it: Il fondo dell’intaglio dura quanto un provino liscio con lo stesso prodotto di tensione massima e ampiezza di deformazione. Si risolve per tentativi, interpolando nei logaritmi.
    solve: sigma_max*eps_a = life(N_swt)
    between: &any_life [1e-6, 1e30]
    also:
      - {solve: (sigma_m + sigma_a)*eps_a = life(N_swt), between: *any_life}
    cases:
      - if: sigma_max <= 0
        then: inf
        say:
          en: A cycle that never reaches tension does no damage.
          it: Un ciclo che non arriva mai in trazione non dà danno.
    unit: cycles
    tolerance: 5%
    mistakes:
      - id: reversals-as-cycles
        formula: 2*N_swt
        say:
          en: That is the number of reversals. The life in cycles is half of it.
          it: Questo è il numero di alternanze. La durata in cicli ne è la metà.
      - id: amplitude-for-peak
        instead: {sigma_max: sigma_a}
        when: S_m != 0
        say:
          en: You used the stress amplitude. Smith-Watson-Topper takes the highest local stress.
          it: Hai usato l’ampiezza di tensione. Smith-Watson-Topper usa la tensione locale massima.
      - id: range-as-amplitude
        instead: {eps_a: 2*eps_a}
        say:
          en: You used the strain range. The law is written for the amplitude, which is half of it.
          it: Hai usato l’escursione di deformazione. La legge è scritta per l’ampiezza, che ne è la metà.

require:
  - abs(S_m) + S_a <= 0.9*cyclic_yield(K_prime)
  - 1e2 <= N_swt <= 1e6
  - Delta_eps_pl >= 0.3*eps_a
  # A mean stress is a difference of two trial solutions, so it must not be a small one.
  - S_m = 0 or abs(sigma_m) >= 0.08*sigma_a

figures:
  neuber:
    step: eps_a
    caption: {en: Neuber’s hyperbola on the cyclic curve., it: L’iperbole di Neuber sulla curva ciclica.}
    plot:
      x: {label: $eps_a$, from: 0, to: 2*eps_a}
      y: {label: $sigma_a$, unit: MPa, from: 0, to: 1.25*Kf*S_a}
      curves:
        - {x: cyclic(y), to: 1.3*sigma_a, label: {en: cyclic curve, it: curva ciclica}, style: solid}
        - {x: product/y, from: sigma_a/2, label: {en: Neuber’s hyperbola, it: iperbole di Neuber}, style: dashed}
        - {through: [[0, 0], [Kf*S_a/E, Kf*S_a]], label: {en: elastic material, it: materiale elastico}, style: dotted}
      points:
        - {x: eps_a, y: sigma_a, drop: true, label: $sigma_a$}
        - {x: Kf*S_a/E, y: Kf*S_a, label: $Kf*S_a$}
  loop:
    step: sigma_m
    caption: {en: The first loading and Masing’s loop at the notch root., it: Il primo carico e il ciclo di Masing al fondo dell’intaglio.}
    plot:
      x: {label: $eps$}
      y: {label: $sigma$, unit: MPa}
      curves:
        - x: sign(y)*cyclic(abs(y))
          from: 0
          to: if(S_m >= 0, sigma_1, -sigma_1)
          label: {en: first loading, it: primo carico}
          style: dashed
        # Down from the upper tip while t is negative, then up from the lower one.
        - x: centre(cyclic(sigma_1)) + if(t < 0, eps_a - masing((1 + t)*Delta_sigma), masing(t*Delta_sigma) - eps_a)
          y: sigma_max - (1 - abs(t))*Delta_sigma
          from: -1
          to: 1
          label: {en: loop, it: ciclo}
          style: solid
      points:
        - {x: centre(cyclic(sigma_1)) + eps_a, y: sigma_max, label: $sigma_max$}
        - {x: centre(cyclic(sigma_1)), y: sigma_m, label: $sigma_m$}
        - {x: centre(cyclic(sigma_1)) - eps_a, y: sigma_m - sigma_a, label: $sigma_min$}
