format: 1
id: rotating-shaft
title:
  en: Shaft with a fixed and a rotating load
  it: Albero con carico fisso e carico rotante

statement:
  en: |
    The steel shaft of a vibrating screen turns in the bearings A and B. At section 1 a pulley loads it
    with the force $P$, which is fixed in space. At section 2 an eccentric mass loads it with the force
    $Q$, which turns with the shaft. The seats of the two hubs have the notch factors in the table,
    and the surface is {{ finish }}. Neglect torque, shear and weight.

    Find the stress cycle at both sections and the worst point of the shaft. Check that point for
    infinite life on the Haigh diagram. The required safety factor is {{ eta_required }}.
  it: |
    L’albero in acciaio di un vibrovaglio ruota sui cuscinetti A e B. Nella sezione 1 una puleggia gli
    applica la forza $P$, fissa nello spazio. Nella sezione 2 una massa eccentrica gli applica la
    forza $Q$, che ruota con l’albero. Le sedi dei due mozzi hanno i coefficienti d’intaglio in
    tabella e la superficie è {{ finish }}. Trascurare torsione, taglio e peso proprio.

    Determinare il ciclo di tensione nelle due sezioni e il punto più critico dell’albero. Verificarlo a
    vita infinita sul diagramma di Haigh. Il coefficiente di sicurezza richiesto è {{ eta_required }}.
conventions:
  en: |
    Give forces and moments as magnitudes, and the stresses at the worst point of each section.
    Stresses stay nominal, and $K_f$ divides the limit. Take {{ law("sigma_FA") }}, and read $b2$ and
    $b3$ from the charts. The fatigue line runs straight from the part’s limit to $Rm$, and yield cuts
    the diagram where the peak stress reaches $Rsn$. Both loads grow in proportion.
  it: |
    Indicare forze e momenti in modulo, e le tensioni nel punto più critico di ogni sezione. Le tensioni
    restano nominali e $K_f$ divide il limite. Assumere {{ law("sigma_FA") }} e leggere $b2$ e $b3$ dai
    diagrammi. La retta di fatica va dal limite del componente a $Rm$, e lo snervamento taglia il
    diagramma dove la tensione di picco raggiunge $Rsn$. I due carichi crescono in proporzione.

indices:
  s: {count: 2, label: {en: Section, it: Sezione}}

inputs:
  # The force at midspan that would stress the shaft to its ultimate strength: it scales the loads.
  full_load: {unit: N, formula: pi*d^3*Rm/(8*L)}
  P: {unit: N, from: 0.05*full_load, to: 0.11*full_load, step: 50, label: {en: Fixed force, it: Forza fissa}}
  Q: {unit: N, from: 1.6*P, to: 4.5*P, step: 50, label: {en: Rotating force, it: Forza rotante}}
  L: {unit: mm, from: 400, to: 700, step: 50, label: {en: Span AB, it: Luce AB}}
  a: {unit: mm, from: 0.25*L, to: 0.4*L, step: 10, label: {en: From A to section 1, it: Da A alla sezione 1}}
  b: {unit: mm, from: 0.28*L, to: 0.42*L, step: 10, label: {en: From section 2 to B, it: Dalla sezione 2 a B}}
  d: {unit: mm, one_of: [25, 28, 30, 32, 35, 38, 40], label: {en: Diameter, it: Diametro}}
  Rm: {symbol: R_m, unit: MPa, from: 550, to: 1000, step: 50, label: {en: Ultimate strength, it: Carico di rottura}}
  Rsn:
    symbol: R_sn
    unit: MPa
    from: 0.62*Rm
    to: 0.8*Rm
    step: 10
    label: {en: Yield strength, it: Carico di snervamento}
  Kf:
    symbol: K_f
    over: s
    from: if(s = 1, 1.3, 1.6)
    to: if(s = 1, 2, 2.5)
    step: 0.1
    label: {en: Fatigue notch factor, it: Coefficiente d’intaglio a fatica}
  finish:
    one_of:
      ground: {en: ground, it: rettificata}
      machined: {en: machined, it: lavorata all’utensile}
  eta_required: {symbol: eta_req, value: 2}
  k_FA: {value: 0.5, inline: true, show: false}

laws:
  bending_stress(M): 32*M/(pi*d^3)
  mean_at(amplitude): amplitude*sigma_m/sigma_a

steps:
  R_B_P:
    section: {en: Bending moments, it: Momenti flettenti}
    label: {en: Reaction at B under $P$ alone, it: Reazione in B per la sola $P$}
    about:
      en: The two forces keep changing their angle, so take each by itself. Balance the moments about A.
      it: L’angolo tra le due forze cambia di continuo, quindi si considerano una alla volta. Si impone l’equilibrio dei momenti attorno ad A.
    solve: R_B_P*L = P*a
    unit: N
    magnitude: true
    mistakes:
      - id: other-bearing
        formula: P - R_B_P
        say: &other_bearing
          en: That is the reaction of the other bearing. The nearer bearing takes the larger share.
          it: Questa è la reazione dell’altro cuscinetto. Il cuscinetto più vicino porta la quota maggiore.
  R_A_Q:
    label: {en: Reaction at A under $Q$ alone, it: Reazione in A per la sola $Q$}
    about:
      en: Balance the moments about B. This reaction turns with the shaft, as $Q$ does.
      it: Si impone l’equilibrio dei momenti attorno a B. Questa reazione ruota con l’albero, come $Q$.
    solve: R_A_Q*L = Q*b
    unit: N
    magnitude: true
    mistakes:
      - {id: other-bearing, formula: Q - R_A_Q, say: *other_bearing}
  M_P:
    label: {en: Bending moment under $P$, it: Momento flettente dovuto a $P$}
    about:
      en: Between the section and B there is only the reaction at B.
      it: Tra la sezione e B agisce solo la reazione in B.
    formula: R_B_P*if(s = 1, L - a, b)
    also:
      - formula: if(s = 1, (P - R_B_P)*a, R_B_P*b)
    unit: N*m
    magnitude: true
    mistakes:
      - id: not-converted
        formula: 1000*M_P
        say: &left_in_millimetres
          en: This is in N·mm. Divide by 1000 for N·m.
          it: Questo valore è in N·mm. Dividi per 1000 per avere N·m.
  M_Q:
    label: {en: Bending moment under $Q$, it: Momento flettente dovuto a $Q$}
    about:
      en: Between A and the section there is only the reaction at A.
      it: Tra A e la sezione agisce solo la reazione in A.
    formula: R_A_Q*if(s = 1, a, L - b)
    also:
      - formula: if(s = 1, R_A_Q*a, (Q - R_A_Q)*b)
    unit: N*m
    magnitude: true
    mistakes:
      - {id: not-converted, formula: 1000*M_Q, say: *left_in_millimetres}

  fibre:
    section: {en: Stress cycle, it: Ciclo di tensione}
    label:
      en: In a section, is the worst fibre the one most stretched by $Q$ or the one most compressed?
      it: In una sezione, la fibra più critica è quella più tesa da $Q$ o quella più compressa?
    about:
      en: Every point of the rim has the same amplitude, but each keeps its own mean stress. The worst has the largest tensile mean.
      it: Tutti i punti del contorno hanno la stessa ampiezza, ma ognuno conserva la propria tensione media. Il più critico ha la massima tensione media di trazione.
    choice: '"stretched"'
    options:
      compressed: {en: compressed, it: compressa}
      stretched: {en: stretched, it: tesa}
      either: {en: either, it: indifferente}
  sigma_a:
    label: {en: Stress amplitude, it: Ampiezza della tensione}
    about:
      en: In each turn a fibre passes from the stretched side of the fixed load to its compressed side. That load gives the alternating stress.
      it: A ogni giro una fibra passa dal lato teso dal carico fisso a quello compresso. È quel carico a dare la tensione alternata.
    formula: bending_stress(M_P)
    unit: MPa
    mistakes:
      - id: loads-swapped
        instead: {M_P: M_Q}
        say: &swapped
          en: You swapped the loads. Seen from the shaft, $Q$ stands still and gives the mean stress, while $P$ turns and gives the amplitude.
          it: Hai scambiato i carichi. Vista dall’albero, $Q$ è ferma e dà la tensione media, mentre $P$ ruota e dà l’ampiezza.
      - id: moments-added
        instead: {M_P: M_P + M_Q}
        say:
          en: You added the two moments, which gives the peak stress. Only the fixed load makes the stress alternate.
          it: Hai sommato i due momenti, ottenendo la tensione di picco. Solo il carico fisso rende la tensione alternata.
      - id: 16-for-32
        formula: sigma_a/2
        say: &torsion_modulus
          en: This is half the stress. Bending has 32, not 16, and the result is not halved again.
          it: Questa è la metà della tensione. Per la flessione si usa 32, non 16, e il risultato non va dimezzato.
  sigma_m:
    label: {en: Mean stress, it: Tensione media}
    about:
      en: The load that turns with the shaft always stretches the same fibre, so its stress is constant.
      it: Il carico che ruota con l’albero tende sempre la stessa fibra, quindi la sua tensione è costante.
    formula: bending_stress(M_Q)
    unit: MPa
    mistakes:
      - {id: loads-swapped, instead: {M_Q: M_P}, say: *swapped}

  b2:
    section: {en: Fatigue check, it: Verifica a fatica}
    label: {en: Size factor, it: Coefficiente dimensionale}
    about:
      en: A large section has a lower fatigue limit than a test specimen.
      it: Una sezione grande ha un limite di fatica più basso di un provino.
    formula: size_factor(d)
    read_at: d
    band: 5%
    possible: 0 < b2 <= 1.2
  b3:
    label: {en: Surface factor, it: Coefficiente di finitura superficiale}
    about:
      en: A surface rougher than a polished specimen’s lowers it too.
      it: Lo abbassa anche una superficie più ruvida di quella di un provino lucidato.
    formula: surface_factor(Rm, finish)
    read_at: [Rm, finish]
    band: 5%
    possible: 0 < b3 <= 1
  sigma_FA:
    label: {en: Fatigue limit of the material, it: Limite di fatica del materiale}
    about:
      en: For steel in rotating bending it is estimated from the ultimate strength.
      it: Per un acciaio a flessione rotante si stima dal carico di rottura.
    formula: k_FA*Rm
    unit: MPa
    mistakes:
      - id: limit-from-yield
        instead: {Rm: Rsn}
        say:
          en: You started from the yield strength. The fatigue limit follows from the ultimate strength.
          it: Sei partito dallo snervamento. Il limite di fatica si ricava dal carico di rottura.
  sigma_FA_part:
    symbol: sigma'_FA
    label: {en: Fatigue limit of the part, it: Limite di fatica del componente}
    about:
      en: Size, surface and notch each lower the material’s limit. Each section has its own notch, and so its own Haigh diagram.
      it: Dimensioni, finitura e intaglio abbassano ciascuno il limite del materiale. Ogni sezione ha il suo intaglio, e quindi il suo diagramma di Haigh.
    formula: sigma_FA*b2*b3/Kf
    unit: MPa
    mistakes:
      - id: no-Kf
        instead: {Kf: 1}
        say: {en: You left out the notch factor $K_f$., it: Hai omesso il coefficiente d’intaglio $K_f$.}
      - id: times-Kf
        instead: {Kf: 1/Kf}
        say:
          en: You multiplied by $K_f$. A notch lowers the limit, so divide by it.
          it: Hai moltiplicato per $K_f$. Un intaglio abbassa il limite, quindi si divide.
  sigma_lim:
    label: {en: Limiting amplitude on the load line, it: Ampiezza limite sulla retta di carico}
    about:
      en: The load line runs from the origin through the working point. It ends on the fatigue line (first term) or on the yield line (second term), whichever comes first.
      it: La retta di carico va dall’origine al punto di lavoro. Termina sulla retta di fatica (primo termine) o su quella di snervamento (secondo termine), a seconda di quale incontra prima.
    formula: min(1/(1/sigma_FA_part + sigma_m/(sigma_a*Rm)), Rsn/(1 + sigma_m/sigma_a))
    unit: MPa
    possible: sigma_lim > 0
    mistakes:
      - id: mean-ignored
        formula: sigma_FA_part
        say:
          en: You left the mean stress out. A tensile mean lowers the amplitude that the shaft can bear.
          it: Hai trascurato la tensione media. Se è di trazione riduce l’ampiezza sopportabile.
  eta:
    label: {en: Safety factor, it: Coefficiente di sicurezza}
    about:
      en: How many times both loads could grow before the working point leaves the diagram.
      it: Di quante volte potrebbero crescere i due carichi prima che il punto di lavoro esca dal diagramma.
    formula: sigma_lim/sigma_a
    also:
      - formula: min(1/(sigma_a/sigma_FA_part + sigma_m/Rm), Rsn/(sigma_a + sigma_m))
    possible: eta > 0
    mistakes:
      - id: peak-for-amplitude
        instead: {sigma_a: sigma_a + sigma_m}
        say:
          en: You divided by the peak stress. The limit is an amplitude, so compare it with the amplitude.
          it: Hai diviso per la tensione di picco. Il limite è un’ampiezza, quindi va confrontato con l’ampiezza.
  worst:
    label: {en: Which section is the worst?, it: Quale sezione è la più critica?}
    about:
      en: The one with the lower safety factor, which need not have the higher peak stress.
      it: Quella con il coefficiente di sicurezza minore, che può non avere la tensione di picco maggiore.
    choice: if(eta[1] <= eta[2], "1", "2")
    options:
      "1": {en: section 1, it: sezione 1}
      "2": {en: section 2, it: sezione 2}
  safe:
    label: {en: Does the shaft pass the check?, it: L’albero supera la verifica?}
    about:
      en: Compare the lower safety factor with the required one.
      it: Si confronta il coefficiente di sicurezza minore con quello richiesto.
    choice: min(eta) >= eta_required

require:
  - a + b < L
  - abs(M_Q/M_P - 1) > 0.1
  - M_Q > 0.6*M_P
  - 0.55 < min(eta)/eta_required < 1.7
  - abs(min(eta)/eta_required - 1) > 0.1
  - max(eta) > 1.08*min(eta)

figures:
  shaft:
    caption:
      en: The shaft, at the instant when the two forces point the same way. Not to scale.
      it: L’albero nell’istante in cui le due forze hanno lo stesso verso. Non in scala.
    beam:
      length: 10
      supports: [0, 10]
      support_labels: [A, B]
      loads:
        - {at: 3.2, label: $P$ (1)}
        - {at: 6.6, label: $Q$ (2), rotating: true}
      dimensions:
        - {from: 0, to: 3.2, label: $a$}
        - {from: 6.6, to: 10, label: $b$}
        - {from: 0, to: 10, label: $L$}
  size:
    chart: size
    caption: {en: Size factor., it: Coefficiente dimensionale.}
  surface:
    chart: surface
    caption: {en: Surface factor., it: Coefficiente di finitura superficiale.}
  moments:
    step: M_Q
    caption: {en: The bending moment of each load by itself., it: Il momento flettente di ogni carico preso da solo.}
    height: 50
    plot:
      x: {label: {en: distance from A, it: distanza da A}, unit: mm, from: 0, to: L}
      y: {label: $M_f$, unit: N*m, from: 0}
      curves:
        - {through: [[0, 0], [a, "M_P[1]"], [L, 0]], label: $P$, style: solid}
        - {through: [[0, 0], [L - b, "M_Q[2]"], [L, 0]], label: $Q$, style: dashed}
      points:
        - {x: "if(s = 1, a, L - b)", y: M_P, series: $P$}
        - {x: "if(s = 1, a, L - b)", y: M_Q, series: $Q$}
  haigh:
    step: eta
    caption:
      en: The Haigh diagrams of the two sections, with their working points 1 and 2 and their limits.
      it: I diagrammi di Haigh delle due sezioni, con i punti di lavoro 1 e 2 e i loro limiti.
    plot:
      x: {label: $sigma_m$, unit: MPa, from: 0, to: 1.05*Rm}
      y: {label: $sigma_a$, unit: MPa, from: 0, to: 1.5*max(sigma_FA_part)}
      curves:
        - through: [[0, sigma_FA_part], [Rm, 0]]
          label: {en: "section {{ s }}", it: "sezione {{ s }}"}
        - {through: [[0, Rsn], [Rsn, 0]], label: {en: yield, it: snervamento}, style: dashdot}
        - {through: [[0, 0], [mean_at(sigma_lim), sigma_lim]], style: dotted}
      points:
        - {x: sigma_m, y: sigma_a, label: "{{ s }}", series: {en: working point, it: punto di lavoro}}
        - {x: mean_at(sigma_lim), y: sigma_lim, series: {en: "section {{ s }}", it: "sezione {{ s }}"}}
