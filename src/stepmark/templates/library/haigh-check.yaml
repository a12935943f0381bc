format: 1
id: haigh-check
title:
  en: Fatigue check on the Haigh diagram
  it: Verifica a fatica con il diagramma di Haigh

statement:
  en: |
    A round steel bar with a shoulder is loaded {{ load }}. In the smaller section the nominal
    {% if load == "torsion" %}shear {% endif %}stress cycles between {{ sigma_min }} and
    {{ sigma_max }}. The surface is {{ finish }}.
    {% if load == "torsion" %}In this exercise every $sigma$ stands for a shear stress $tau$.{% endif %}

    Describe the cycle and find the fatigue limit of the part. Then check the part for infinite life
    on its Haigh diagram. The required safety factor is {{ eta_required }}.
  it: |
    Una barra tonda in acciaio con uno spallamento è sollecitata {{ load }}. Nella sezione minore la
    tensione {% if load == "torsion" %}tangenziale {% endif %}nominale varia ciclicamente tra
    {{ sigma_min }} e {{ sigma_max }}. La superficie è {{ finish }}.
    {% if load == "torsion" %}In questo esercizio ogni $sigma$ indica una tensione tangenziale $tau$.{% endif %}

    Descrivere il ciclo e determinare il limite di fatica del componente. Verificare poi il componente
    a vita infinita sul suo diagramma di Haigh. Il coefficiente di sicurezza richiesto è {{ eta_required }}.
conventions:
  en: |
    Stresses stay nominal, and $Kf$ divides the limit. Take {{ law("sigma_FA") }}, and read $Kt$,
    $q$, $b2$ and $b3$ from the charts{% if load == "axial" %}; under axial load $b2 = 1${% endif %}.
    {% if load == "torsion" %}In torsion the mean stress has no effect on the fatigue line. The yield
    strength in shear is {{ k_shear }} times $Rsn$.{% else %}The fatigue line runs straight from the
    part’s limit to $Rm$, and is level under a compressive mean.{% endif %} Yield cuts the diagram
    where the peak stress reaches the yield strength. The mean and the amplitude grow in proportion.
  it: |
    Le tensioni restano nominali e $Kf$ divide il limite. Assumere {{ law("sigma_FA") }} e leggere $Kt$,
    $q$, $b2$ e $b3$ dai diagrammi{% if load == "axial" %}; con carico assiale $b2 = 1${% endif %}.
    {% if load == "torsion" %}A torsione la tensione media non influisce sulla retta di fatica. Lo
    snervamento a taglio è {{ k_shear }} volte $Rsn$.{% else %}La retta di fatica va dal limite del
    componente a $Rm$, ed è orizzontale per tensione media di compressione.{% endif %} Lo snervamento taglia il
    diagramma dove la tensione di picco lo raggiunge. Tensione media e ampiezza crescono in proporzione.

inputs:
  load:
    one_of:
      bending: {en: in bending, it: a flessione}
      axial: {en: along its axis, it: assialmente}
      torsion: {en: in torsion, it: a torsione}
  # Reversed is R = -1 and pulsating R = 0. A bent bar always has a fibre whose mean is tensile,
  # and a torque has no sense that matters, so only an axial load is drawn with a compressive mean.
  cycle: {one_of: [reversed, pulsating, general, high_mean, compressive]}
  general_ratio: {one_of: [0.6, 0.75, 1.5, 2, 2.5, 3]}
  high_ratio: {one_of: [4, 5, 6, 12, 15]}
  compressive_ratio: {one_of: [0.5, 0.75, 1.5, 2, 3, 4, 5]}
  mean_ratio:
    formula: >-
      if(cycle = "reversed", 0, if(cycle = "pulsating", 1, if(cycle = "general", general_ratio,
      if(cycle = "high_mean", high_ratio, -compressive_ratio))))
  # About where the limiting amplitude will be, so that draws fall on both sides of the check.
  rough_limit:
    unit: MPa
    formula: >-
      min(k_FA*Rm*if(load = "torsion", 0.44, 0.37/(1 + 0.17*max(mean_ratio, 0))),
      if(load = "torsion", k_shear, 1)*Rsn/(1 + abs(mean_ratio)))
  swing: {unit: MPa, from: 0.33*rough_limit, to: 0.8*rough_limit, step: 2}
  sigma_max: {unit: MPa, formula: (mean_ratio + 1)*swing, round_to: 2}
  sigma_min: {unit: MPa, formula: (mean_ratio - 1)*swing, round_to: 2}
  # Each has a curve on the charts. The fit for torsion does not reach the deeper steps.
  any_step: {one_of: [1.1, 1.2, 1.25, 1.5]}
  step_ratio: {formula: 'if(load = "torsion", min(any_step, 1.2), any_step)'}
  D: {unit: mm, formula: step_ratio*d, round_to: 0.5, label: {en: Larger diameter, it: Diametro maggiore}}
  d: {unit: mm, one_of: [20, 24, 25, 28, 30, 32, 35, 40], label: {en: Smaller diameter, it: Diametro minore}}
  r:
    unit: mm
    from: 0.025*d
    to: if(load = "torsion", 0.035, 0.05)*d
    step: 0.1
    label: {en: Fillet radius, it: Raggio di raccordo}
  Rm: {symbol: R_m, unit: MPa, from: 550, to: 900, step: 50, label: {en: Ultimate strength, it: Carico di rottura}}
  Rsn:
    symbol: R_sn
    unit: MPa
    from: 0.6*Rm
    to: 0.75*Rm
    step: 10
    label: {en: Yield strength, it: Carico di snervamento}
  finish:
    one_of:
      ground: {en: ground, it: rettificata}
      machined: {en: machined, it: lavorata all’utensile}
  q_method: {one_of: [neuber, peterson], default: neuber, show: false}
  eta_required: {symbol: eta_min, value: 2}
  k_bending: {value: 0.5}
  k_axial: {value: 0.5}
  k_torsion: {value: 0.25}
  k_FA:
    formula: if(load = "torsion", k_torsion, if(load = "axial", k_axial, k_bending))
    inline: true
    show: false
  k_shear: {value: 0.577, inline: true, show: false}

laws:
  mean_at(amplitude): amplitude*sigma_m/sigma_a
  fatigue_line(m): if(load = "torsion" or m < 0, sigma_FA_part, sigma_FA_part*(1 - m/Rm))

steps:
  sigma_m:
    label: {en: Mean stress, it: Tensione media}
    about: {en: The middle of the cycle., it: Il centro del ciclo.}
    formula: (sigma_max + sigma_min)/2
    unit: MPa
    mistakes:
      - id: swapped
        formula: (sigma_max - sigma_min)/2
        when: sigma_min != 0
        say: &swapped
          en: You swapped the mean and the amplitude. The mean is half the sum, and the amplitude half the difference.
          it: Hai scambiato tensione media e ampiezza. La media è la semisomma, l’ampiezza la semidifferenza.
  sigma_a:
    label: {en: Stress amplitude, it: Ampiezza della tensione}
    about: {en: How far the stress swings to each side of its mean., it: Di quanto la tensione oscilla da ciascun lato del valore medio.}
    formula: (sigma_max - sigma_min)/2
    also:
      - formula: sigma_max - sigma_m
    unit: MPa
    possible: sigma_a > 0
    mistakes:
      - id: range-as-amplitude
        formula: 2*sigma_a
        say:
          en: That is the range. The amplitude is half of it.
          it: Questa è l’escursione. L’ampiezza ne è la metà.
  R:
    label: {en: Stress ratio, it: Rapporto di ciclo}
    about:
      en: It is −1 for a fully reversed cycle, and 0 for one that starts from zero.
      it: Vale −1 per un ciclo alterno simmetrico e 0 per uno pulsante dallo zero.
    formula: sigma_min/sigma_max
    cases:
      - {if: sigma_max = 0, then: -inf}
    mistakes:
      - id: upside-down
        formula: sigma_max/sigma_min
        when: sigma_min != 0 and sigma_min != -sigma_max
        say:
          en: "The ratio is upside down: {{ law('R') }}."
          it: "Il rapporto è capovolto: {{ law('R') }}."

  Kt:
    section: {en: Fatigue limit of the part, it: Limite di fatica del componente}
    symbol: K_t
    label: {en: Stress concentration factor, it: Coefficiente d’intaglio teorico}
    about:
      en: How much the shoulder raises the elastic stress. It depends on the shape and on the kind of load.
      it: Di quanto lo spallamento aumenta la tensione elastica. Dipende dalla forma e dal tipo di carico.
    formula: if(load = "torsion", kt_torsion(D, d, r), if(load = "axial", kt_tension(D, d, r), kt_bending(D, d, r)))
    read_at: [D/d, r/d]
    band: 5%
    possible: Kt >= 1
  q:
    label: {en: Notch sensitivity, it: Sensibilità all’intaglio}
    about:
      en: How much of that rise the material feels in fatigue. Strong steels and blunt notches feel nearly all of it.
      it: Quanta parte di quell’aumento il materiale risente a fatica. Con acciai molto resistenti e raccordi ampi è quasi tutto.
    formula: if(q_method = "peterson", q_peterson(Rm, r), q_neuber(Rm, r))
    read_at: [r, Rm]
    band: 5%
    possible: 0 < q <= 1
  b2:
    label: {en: Size factor, it: Coefficiente dimensionale}
    about:
      en: In a large section the stress falls more slowly below the surface, so more material is near its peak.
      it: In una sezione grande la tensione cala più lentamente sotto la superficie, quindi più materiale è vicino al massimo.
    formula: size_factor(d)
    cases:
      - if: load = "axial"
        then: 1
        say:
          en: An axial load stresses the whole section evenly, so size has no such effect.
          it: Un carico assiale sollecita tutta la sezione in modo uniforme, quindi questo effetto non c’è.
    read_at: d
    band: 5%
    possible: 0 < b2 <= 1.2
  b3:
    label: {en: Surface factor, it: Coefficiente di finitura superficiale}
    about:
      en: Cracks start at the surface, and sooner on one that is rougher than a polished specimen’s.
      it: Le cricche nascono in superficie, e tanto prima quanto più è ruvida rispetto a un provino lucidato.
    formula: surface_factor(Rm, finish)
    read_at: [Rm, finish]
    band: 5%
    possible: 0 < b3 <= 1
  Kf:
    symbol: K_f
    label: {en: Fatigue notch factor, it: Coefficiente d’intaglio a fatica}
    about:
      en: The notch sensitivity scales the part of $Kt$ that exceeds 1.
      it: La sensibilità all’intaglio riduce la parte di $Kt$ che supera 1.
    formula: 1 + q*(Kt - 1)
    possible: Kf >= 1
    mistakes:
      - id: Kt-for-Kf
        formula: Kt
        say:
          en: "You used $Kt$. The notch sensitivity reduces it: {{ law('Kf') }}."
          it: "Hai usato $Kt$. La sensibilità all’intaglio lo riduce: {{ law('Kf') }}."
      - id: q-times-Kt
        formula: q*Kt
        say:
          en: "You multiplied all of $Kt$ by $q$. Only the part above 1 is reduced: {{ law('Kf') }}."
          it: "Hai moltiplicato tutto $Kt$ per $q$. Si riduce solo la parte oltre 1: {{ law('Kf') }}."
  sigma_FA:
    label: {en: Fatigue limit of the material, it: Limite di fatica del materiale}
    about:
      en: For steel under a fully reversed load it is estimated from the ultimate strength.
      it: Per un acciaio sotto carico alterno simmetrico si stima dal carico di rottura.
    formula: k_FA*Rm
    unit: MPa
    mistakes:
      - id: limit-from-yield
        instead: {Rm: Rsn}
        say:
          en: You started from the yield strength. The fatigue limit follows from the ultimate strength.
          it: Sei partito dallo snervamento. Il limite di fatica si ricava dal carico di rottura.
      - id: bending-limit
        instead: {k_FA: k_bending}
        when: k_FA != k_bending
        say:
          en: "That is the limit in bending. For this load, {{ law('sigma_FA') }}."
          it: "Questo è il limite a flessione. Per questo carico, {{ law('sigma_FA') }}."
  sigma_FA_part:
    symbol: sigma'_FA
    label: {en: Fatigue limit of the part, it: Limite di fatica del componente}
    about:
      en: Size, surface and notch each lower the material’s limit. The result is the height of the Haigh diagram at zero mean stress.
      it: Dimensioni, finitura e intaglio abbassano ciascuno il limite del materiale. Il risultato è l’altezza del diagramma di Haigh a tensione media nulla.
    formula: sigma_FA*b2*b3/Kf
    unit: MPa
    mistakes:
      - id: no-Kf
        instead: {Kf: 1}
        say: {en: You left out the notch factor $Kf$., it: Hai omesso il coefficiente d’intaglio $Kf$.}
      - id: times-Kf
        instead: {Kf: 1/Kf}
        say:
          en: You multiplied by $Kf$. A notch lowers the limit, so divide by it.
          it: Hai moltiplicato per $Kf$. Un intaglio abbassa il limite, quindi si divide.
      - id: no-b3
        instead: {b3: 1}
        say: {en: You left out the surface factor $b3$., it: Hai omesso il coefficiente di finitura $b3$.}

  sigma_lim_f:
    section: {en: Haigh diagram (along the load line), it: Diagramma di Haigh (lungo la retta di carico)}
    label: {en: Amplitude at the fatigue line, it: Ampiezza sulla retta di fatica}
    about:
      en: The load line runs from the origin through the working point, so along it the mean keeps its ratio to the amplitude.
      it: La retta di carico va dall’origine al punto di lavoro, quindi lungo di essa il rapporto tra tensione media e ampiezza non cambia.
    solve: sigma_lim_f/sigma_FA_part + (sigma_m/sigma_a)*(sigma_lim_f/Rm) = 1
    cases:
      - if: load = "torsion"
        then: sigma_FA_part
        say: &level_in_torsion
          en: In torsion the mean stress has no effect until yield, so the fatigue line is level.
          it: A torsione la tensione media non ha effetto fino allo snervamento, quindi la retta di fatica è orizzontale.
      - if: sigma_m <= 0
        then: sigma_FA_part
        say: &level_in_compression
          en: Only a tensile mean stress opens cracks. Without one, the limit stays that of the reversed cycle.
          it: Solo una tensione media di trazione apre le cricche. In sua assenza il limite resta quello del ciclo alterno simmetrico.
    unit: MPa
    possible: sigma_lim_f > 0
    mistakes:
      - id: mean-ignored
        formula: sigma_FA_part
        when: load != "torsion" and sigma_max > -sigma_min
        say:
          en: You left the mean stress out. A tensile mean lowers the amplitude that the part can bear.
          it: Hai trascurato la tensione media. Se è di trazione riduce l’ampiezza sopportabile.
      - id: mean-in-torsion
        ignore_cases: true
        when: load = "torsion" and sigma_max != -sigma_min
        say: *level_in_torsion
      - id: line-extended
        ignore_cases: true
        when: load != "torsion" and sigma_max < -sigma_min
        say: *level_in_compression
  sigma_y:
    label: {en: Yield strength under this load, it: Tensione di snervamento per questo carico}
    about:
      en: The yield lines meet the axes at this stress. In shear it is lower than in the tensile test.
      it: Le rette di snervamento incontrano gli assi a questa tensione. A taglio è minore che nella prova di trazione.
    formula: if(load = "torsion", k_shear*Rsn, Rsn)
    unit: MPa
    ask: false
  sigma_lim_y:
    label: {en: Amplitude at the yield line, it: Ampiezza sulla retta di snervamento}
    about:
      en: Along the same load line, find where the peak of the cycle reaches yield.
      it: Sulla stessa retta di carico si cerca dove il picco del ciclo raggiunge lo snervamento.
    solve: sigma_lim_y*(1 + abs(sigma_m)/sigma_a) = sigma_y
    unit: MPa
    possible: sigma_lim_y > 0
    mistakes:
      - id: tensile-yield
        instead: {sigma_y: Rsn}
        when: load = "torsion"
        say:
          en: You used the tensile yield strength. In shear it is {{ k_shear }} times that.
          it: Hai usato lo snervamento a trazione. A taglio è {{ k_shear }} volte tanto.
      - id: mean-held
        formula: sigma_y - abs(sigma_m)
        when: sigma_max != -sigma_min
        say:
          en: You kept the mean stress fixed. Here it grows with the amplitude, along a line through the origin.
          it: Hai tenuto fissa la tensione media. Qui cresce con l’ampiezza, lungo una retta per l’origine.
  governs:
    label: {en: Which line limits the load?, it: Quale retta limita il carico?}
    about:
      en: The one that the load line meets first.
      it: Quella che la retta di carico incontra per prima.
    choice: if(sigma_lim_f <= sigma_lim_y, "fatigue", "yield")
    options:
      fatigue: {en: fatigue, it: fatica}
      yield: {en: yield, it: snervamento}
  sigma_lim:
    label: {en: Limiting amplitude, it: Ampiezza limite}
    about: {en: The smaller of the two., it: La minore delle due.}
    formula: min(sigma_lim_f, sigma_lim_y)
    unit: MPa
    ask: false
  eta:
    label: {en: Safety factor, it: Coefficiente di sicurezza}
    about:
      en: How many times the load could grow before the working point leaves the diagram.
      it: Di quante volte potrebbe crescere il carico prima che il punto di lavoro esca dal diagramma.
    formula: sigma_lim/sigma_a
    possible: eta > 0
    mistakes:
      - id: farther-line
        instead: {sigma_lim: "max(sigma_lim_f, sigma_lim_y)"}
        say:
          en: You took the larger of the two amplitudes. The line that is met first sets the limit.
          it: Hai preso la maggiore delle due ampiezze. Il limite è dato dalla retta che si incontra per prima.
      - id: peak-for-amplitude
        instead: {sigma_a: sigma_a + abs(sigma_m)}
        when: sigma_max != -sigma_min
        say:
          en: You divided by the peak stress. The limit is an amplitude, so compare it with the amplitude.
          it: Hai diviso per la tensione di picco. Il limite è un’ampiezza, quindi va confrontato con l’ampiezza.
  safe:
    label: {en: Does the part pass the check?, it: Il componente supera la verifica?}
    about:
      en: Compare the safety factor with the required one.
      it: Si confronta il coefficiente di sicurezza con quello richiesto.
    choice: eta >= eta_required

require:
  - sigma_max - sigma_min >= 20 MPa
  - cycle != "compressive" or load = "axial"
  - abs(D/d - step_ratio) < 0.001
  - r <= (D - d)/2
  - 0.55 < eta/eta_required < 1.7
  - abs(eta/eta_required - 1) > 0.1
  # A chart read a little off must not change the line that governs, or turn a mistake into the key.
  - abs(sigma_lim_f/sigma_lim_y - 1) > 0.12
  - Kt > 1.06*Kf

figures:
  shoulder:
    shoulder: [$D$, $d$, $r$]
    show: sheet
    caption: {en: The shoulder., it: Lo spallamento.}
  kt_bending:
    chart: kt-bending
    when: load = "bending"
    caption: {en: Stress concentration factor in bending., it: Coefficiente d’intaglio teorico a flessione.}
  kt_tension:
    chart: kt-tension
    when: load = "axial"
    caption: {en: Stress concentration factor under axial load., it: Coefficiente d’intaglio teorico per carico assiale.}
  kt_torsion:
    chart: kt-torsion
    when: load = "torsion"
    caption: {en: Stress concentration factor in torsion., it: Coefficiente d’intaglio teorico a torsione.}
  q_neuber:
    chart: q-neuber
    when: q_method = "neuber"
    caption: {en: Notch sensitivity (Neuber)., it: Sensibilità all’intaglio (Neuber).}
  q_peterson:
    chart: q-peterson
    when: q_method = "peterson"
    caption: {en: Notch sensitivity (Peterson)., it: Sensibilità all’intaglio (Peterson).}
  size:
    chart: size
    caption: {en: Size factor., it: Coefficiente dimensionale.}
  surface:
    chart: surface
    caption: {en: Surface factor., it: Coefficiente di finitura superficiale.}
  haigh:
    step: eta
    caption:
      en: The Haigh diagram of the part, with the working point P and the limit L on its load line.
      it: Il diagramma di Haigh del componente, con il punto di lavoro P e il limite L sulla retta di carico.
    plot:
      x:
        label: $sigma_m$
        unit: MPa
        from: if(sigma_m < 0, -1.1*sigma_y, -0.25*sigma_y)
        to: if(load = "torsion", 1.1*sigma_y, 1.05*Rm)
      y: {label: $sigma_a$, unit: MPa, from: 0, to: 1.9*sigma_FA_part}
      bands:
        - {lower: 0, upper: "max(0 MPa, min(fatigue_line(x), sigma_y - abs(x)))", to: sigma_y}
      curves:
        - {y: fatigue_line(x), label: {en: fatigue, it: fatica}, style: solid}
        - {through: [[-sigma_y, 0], [0, sigma_y], [sigma_y, 0]], label: {en: yield, it: snervamento}, style: dashed}
        - {through: [[0, 0], [mean_at(1.3*sigma_lim), 1.3*sigma_lim]], label: {en: load line, it: retta di carico}, style: dashdot}
      points:
        - {x: sigma_m, y: sigma_a, label: P}
        - {x: mean_at(sigma_lim), y: sigma_lim, label: L, drop: true}
