format: 1
id: crankshaft
title:
  en: Static and fatigue check of a cranked shaft
  it: Verifica statica e a fatica di un albero a gomito

statement:
  en: |
    The cranked steel bar in the figure lies in the $y*z$ plane and is clamped at A. At its free
    end E act the forces $P = P0*sin(omega*t)$ and $F = F0*sin(omega*t)$ and the constant moment
    $W$. At the clamp a shoulder steps from the diameter $D$ down to $d$, with a fillet of radius
    $r$. The surface is {{ finish }}.

    Find the reactions and the internal actions. Then check the section at the clamp, against full
    yielding and for infinite life. The required safety factor in fatigue is {{ eta_required }}.
  it: |
    La barra a gomito in acciaio della figura giace nel piano $y*z$ ed è incastrata in A.
    All’estremo libero E agiscono le forze $P = P0*sin(omega*t)$ e $F = F0*sin(omega*t)$ e il momento
    costante $W$. All’incastro uno spallamento passa dal diametro $D$ al diametro $d$, con un
    raccordo di raggio $r$. La superficie è {{ finish }}.

    Determinare le reazioni e le azioni interne. Verificare poi la sezione d’incastro, alla
    plasticizzazione totale e a vita infinita. Il coefficiente di sicurezza richiesto a fatica è
    {{ eta_required }}.
conventions:
  en: |
    Give forces and moments as magnitudes, and alternating ones as amplitudes. Neglect the shear
    force in the stresses. Use von Mises with nominal stresses for the static check, and
    Gough-Pollard for fatigue, with {{ law("sigma_FA") }} and {{ law("tau_R") }}. Read $Kt$, $q$,
    $b2$ and $b3$ from the charts.
  it: |
    Indicare forze e momenti in modulo, e quelli alternati con la loro ampiezza. Trascurare il taglio
    nel calcolo delle tensioni. Usare von Mises con le tensioni nominali per la verifica statica e
    Gough-Pollard per la fatica, con {{ law("sigma_FA") }} e {{ law("tau_R") }}. Leggere $Kt$, $q$,
    $b2$ e $b3$ dai diagrammi.

inputs:
  P0: {unit: N, from: 500, to: 4000, step: 100, label: {en: Amplitude of $P$, it: Ampiezza di $P$}}
  F0: {unit: N, from: 500, to: 3000, step: 100, label: {en: Amplitude of $F$, it: Ampiezza di $F$}}
  W: {unit: N*m, from: 150, to: 1500, step: 50, label: {en: Constant moment, it: Momento costante}}
  a: {unit: mm, from: 80, to: 160, step: 10, label: {en: Length AB, it: Tratto AB}}
  b: {unit: mm, from: 80, to: 140, step: 10, label: {en: Lengths BC and DE, it: Tratti BC e DE}}
  c: {unit: mm, from: 150, to: 300, step: 10, label: {en: Length CD, it: Tratto CD}}
  step_ratio: {one_of: [1.1, 1.2, 1.25, 1.5]}
  D: {unit: mm, formula: step_ratio*d, round_to: 0.5, label: {en: Larger diameter, it: Diametro maggiore}}
  d: {unit: mm, one_of: [30, 32, 35, 36, 40, 44, 45, 48, 50], label: {en: Smaller diameter, it: Diametro minore}}
  r: {unit: mm, one_of: [1, 1.2, 1.5, 2, 2.5], label: {en: Fillet radius, it: Raggio di raccordo}}
  Rm: {symbol: R_m, unit: MPa, from: 500, to: 1200, step: 50, label: {en: Ultimate strength, it: Carico di rottura}}
  Rsn:
    symbol: R_sn
    unit: MPa
    from: 0.65*Rm
    to: 0.85*Rm
    step: 10
    label: {en: Yield strength, it: Carico di snervamento}
  finish:
    one_of:
      ground: {en: ground, it: rettificata}
      machined: {en: machined, it: lavorata all’utensile}
  eta_required: {symbol: eta_min, value: 2}
  k_FA: {value: 0.5, inline: true, show: false}
  k_R: {value: 0.8, inline: true, show: false}

frame:
  clamp: A
  members:
    - {to: B, along: y, length: a}
    - {to: C, along: z, length: b}
    - {to: D, along: y, length: c}
    - {to: E, along: -z, length: b}
  loads:
    P: {at: E, along: -z, force: P0}
    F: {at: E, along: x, force: F0}
    W: {at: E, along: y, moment: W}

steps:
  R_x:
    section: {en: Reactions at the clamp, it: Reazioni all’incastro}
    label: {en: Reaction force along $x$, it: Reazione lungo $x$}
    about: {en: The clamp balances the force $F$., it: L’incastro equilibra la forza $F$.}
    formula: reaction_force(x)
    unit: N
    magnitude: true
  R_z:
    label: {en: Reaction force along $z$, it: Reazione lungo $z$}
    about: {en: The clamp balances the force $P$., it: L’incastro equilibra la forza $P$.}
    formula: reaction_force(z)
    unit: N
    magnitude: true
  Mfx:
    symbol: M_fx
    label: {en: Reaction moment about $x$ (bending), it: Momento di reazione attorno a $x$ (flettente)}
    about:
      en: The arm of $P$ is the distance from A to E along $y$.
      it: Il braccio di $P$ è la distanza da A a E lungo $y$.
    formula: reaction_moment(x)
    unit: N*m
    magnitude: true
    mistakes:
      - id: not-converted
        formula: 1000*Mfx
        say: &left_in_millimetres
          en: This is in N·mm. Divide by 1000 for N·m.
          it: Questo valore è in N·mm. Dividi per 1000 per avere N·m.
  Mfz:
    symbol: M_fz
    label: {en: Reaction moment about $z$ (bending), it: Momento di reazione attorno a $z$ (flettente)}
    about:
      en: The force $F$ has the same arm, and bends the bar in the other plane.
      it: La forza $F$ ha lo stesso braccio e flette la barra nell’altro piano.
    formula: reaction_moment(z)
    unit: N*m
    magnitude: true
    mistakes:
      - {id: not-converted, formula: 1000*Mfz, say: *left_in_millimetres}
  Mt:
    symbol: M_t
    label: {en: Reaction moment about $y$ (torque), it: Momento di reazione attorno a $y$ (torcente)}
    about:
      en: E lies on the clamp’s axis, so neither force twists the bar there. Only $W$ does.
      it: E si trova sull’asse dell’incastro, quindi lì nessuna delle due forze torce la barra. Resta solo $W$.
    formula: reaction_moment(y)
    unit: N*m
    magnitude: true

  diagrams:
    section: {en: Internal actions, it: Azioni interne}
    label:
      en: Draw the diagrams of $N$, $T$, $M_f$ and $M_t$ for each load by itself.
      it: Tracciare i diagrammi di $N$, $T$, $M_f$ e $M_t$ per ogni carico preso da solo.
    ask: false
    rubric:
      - for: {en: The diagrams of $P$ have the right shape and corner values., it: I diagrammi di $P$ hanno forma e valori ai vertici giusti.}
      - for: {en: The diagrams of $F$ have the right shape and corner values., it: I diagrammi di $F$ hanno forma e valori ai vertici giusti.}
      - for: {en: The diagrams of $W$ have the right shape and corner values., it: I diagrammi di $W$ hanno forma e valori ai vertici giusti.}
    model_answer:
      en: Walk from the free end to the clamp. At each section, the internal actions balance the load and its moment about that section.
      it: Si procede dall’estremo libero verso l’incastro. In ogni sezione le azioni interne equilibrano il carico e il suo momento rispetto a quella sezione.
  N_P_BC:
    label: {en: "Axial force in BC under $P$, positive in tension", it: "Azione assiale in BC per $P$, positiva se di trazione"}
    formula: axial(BC, P)
    unit: N
    ask: false
  Mf_P_B:
    symbol: M_f_P_B
    label: {en: Bending moment at B under $P$, it: Momento flettente in B per $P$}
    formula: bending(AB, B, P)
    <<: &corner {unit: N*m, magnitude: true, ask: false}
  Mf_F_B:
    symbol: M_f_F_B
    label: {en: Bending moment in AB at B under $F$, it: Momento flettente in AB nel punto B per $F$}
    formula: bending(AB, B, F)
    <<: *corner
  Mf_F_C:
    symbol: M_f_F_C
    label: {en: Bending moment in BC at C under $F$, it: Momento flettente in BC nel punto C per $F$}
    formula: bending(BC, C, F)
    <<: *corner
  Mt_F_BC:
    symbol: M_t_F_BC
    label: {en: Torque in BC under $F$, it: Momento torcente in BC per $F$}
    formula: torque(BC, F)
    <<: *corner
  Mt_F_CD:
    symbol: M_t_F_CD
    label: {en: Torque in CD under $F$, it: Momento torcente in CD per $F$}
    formula: torque(CD, F)
    <<: *corner
  Mf_W_BC:
    symbol: M_f_W_BC
    label: {en: Bending moment in BC under $W$, it: Momento flettente in BC per $W$}
    formula: bending(BC, B, W)
    <<: *corner

  Mf:
    section: {en: Static check, it: Verifica statica}
    symbol: M_f
    label: {en: Resultant bending moment, it: Momento flettente risultante}
    about:
      en: The two moments are in phase and at right angles, and the section is round, so they add as vectors.
      it: I due momenti sono in fase e ortogonali, e la sezione è circolare, quindi si sommano come vettori.
    formula: sqrt(Mfx^2 + Mfz^2)
    unit: N*m
    mistakes:
      - id: scalar-sum
        formula: Mfx + Mfz
        say:
          en: You added the two moments as numbers. They are at right angles, so they add as vectors.
          it: Hai sommato i due momenti come numeri. Sono ortogonali, quindi si sommano come vettori.
  sigma:
    label: {en: Nominal bending stress, it: Tensione nominale di flessione}
    about:
      en: The largest normal stress in the smaller section. It alternates with the loads.
      it: La tensione normale massima nella sezione minore. È alternata come i carichi.
    formula: 32*Mf/(pi*d^3)
    unit: MPa
    mistakes:
      - id: not-converted
        formula: sigma/1000
        say: &moment_in_metres
          en: You left the moment in N·m. With the diameter in mm, it must be in N·mm.
          it: Hai lasciato il momento in N·m. Con il diametro in mm deve essere in N·mm.
      - &larger_diameter
        id: larger-diameter
        instead: {d: D}
        say:
          en: You used the larger diameter $D$. The stress is highest in the smaller section, $d$.
          it: Hai usato il diametro maggiore $D$. La tensione è massima nella sezione minore, $d$.
      - id: 16-for-32
        formula: sigma/2
        say:
          en: You used 16, which belongs to torsion. Bending has 32.
          it: Hai usato 16, che vale per la torsione. Per la flessione è 32.
  tau:
    label: {en: Nominal torsional stress, it: Tensione nominale di torsione}
    about:
      en: The largest shear stress in the same section. It is constant.
      it: La tensione tangenziale massima nella stessa sezione. È costante.
    formula: 16*Mt/(pi*d^3)
    unit: MPa
    mistakes:
      - {id: not-converted, formula: tau/1000, say: *moment_in_metres}
      - *larger_diameter
      - id: 32-for-16
        formula: 2*tau
        say:
          en: You used 32, which belongs to bending. Torsion has 16.
          it: Hai usato 32, che vale per la flessione. Per la torsione è 16.
  sigma_VM:
    label: {en: Von Mises stress, it: Tensione equivalente di von Mises}
    about:
      en: A ductile section yields fully whatever its notch, so the nominal stresses are used.
      it: Una sezione duttile si plasticizza del tutto a prescindere dall’intaglio, quindi si usano le tensioni nominali.
    formula: sqrt(sigma^2 + 3*tau^2)
    unit: MPa
    mistakes:
      - id: Kt-in-full-yield
        instead: {sigma: Kt*sigma}
        say: &notch_in_yield
          en: You applied $Kt$. The notch has no effect on full yielding, so use the nominal stresses.
          it: Hai applicato $Kt$. L’intaglio non influisce sulla plasticizzazione totale, quindi usa le tensioni nominali.
  eta_static:
    symbol: eta_st
    label: {en: Safety factor against full yielding, it: Coefficiente di sicurezza statico}
    about:
      en: How many times the loads could grow before the section yields.
      it: Di quante volte potrebbero crescere i carichi prima che la sezione si snervi.
    formula: Rsn/sigma_VM
    mistakes:
      - {id: Kt-in-full-yield, instead: {sigma_VM: Kt*sigma_VM}, say: *notch_in_yield}

  Kt:
    section: {en: Fatigue check, it: Verifica a fatica}
    symbol: K_t
    label: {en: Stress concentration factor in bending, it: Coefficiente d’intaglio teorico a flessione}
    about:
      en: How much the shoulder raises the elastic stress. It depends on the shape alone.
      it: Di quanto lo spallamento aumenta la tensione elastica. Dipende solo dalla forma.
    formula: kt_bending(D, d, r)
    read_at: [D/d, r/d]
    band: 5%
    possible: Kt >= 1
  q:
    label: {en: Notch sensitivity, it: Sensibilità all’intaglio}
    about:
      en: How much of that rise the material feels in fatigue.
      it: Quanta parte di quell’aumento il materiale risente a fatica.
    formula: q_neuber(Rm, r)
    read_at: [r, Rm]
    band: 5%
    possible: 0 < q <= 1
  b2:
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
        say: &theoretical_factor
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
      en: For steel in reversed bending it is estimated from the ultimate strength.
      it: Per un acciaio a flessione alternata si stima dal carico di rottura.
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
      en: Size, surface and notch each lower the material’s limit.
      it: Dimensioni, finitura e intaglio abbassano ciascuno il limite del materiale.
    formula: sigma_FA*b2*b3/Kf
    unit: MPa
    mistakes:
      - {id: Kt-for-Kf, instead: {Kf: Kt}, say: *theoretical_factor}
      - id: no-Kf
        instead: {Kf: 1}
        say: {en: You left out the notch factor $Kf$., it: Hai omesso il coefficiente d’intaglio $Kf$.}
      - id: no-b2
        instead: {b2: 1}
        say: {en: You left out the size factor $b2$., it: Hai omesso il coefficiente dimensionale $b2$.}
      - id: no-b3
        instead: {b3: 1}
        say: {en: You left out the surface factor $b3$., it: Hai omesso il coefficiente di finitura $b3$.}
  tau_R:
    label: {en: Ultimate strength in shear, it: Resistenza a rottura a torsione}
    about:
      en: The torsion is constant, so its limit is a static strength.
      it: La torsione è costante, quindi il suo limite è una resistenza statica.
    formula: k_R*Rm
    unit: MPa
  sigma_GP:
    label: {en: Gough-Pollard stress, it: Tensione equivalente di Gough-Pollard}
    about:
      en: The shear stress counts in the ratio of the two limits.
      it: La tensione tangenziale pesa secondo il rapporto tra i due limiti.
    formula: sqrt(sigma^2 + (sigma_FA_part/tau_R)^2*tau^2)
    unit: MPa
    mistakes:
      - id: von-mises
        formula: sigma_VM
        say: &static_criterion
          en: You used von Mises, which is the static criterion. In fatigue use Gough-Pollard.
          it: Hai usato von Mises, che è il criterio statico. A fatica si usa Gough-Pollard.
  eta_fatigue:
    symbol: eta_f
    label: {en: Safety factor in fatigue, it: Coefficiente di sicurezza a fatica}
    about:
      en: The part’s limit against the equivalent stress.
      it: Il limite del componente rispetto alla tensione equivalente.
    formula: sigma_FA_part/sigma_GP
    mistakes:
      - {id: von-mises, instead: {sigma_GP: sigma_VM}, say: *static_criterion}
  safe:
    label: {en: Does the shaft pass the fatigue check?, it: L’albero supera la verifica a fatica?}
    about:
      en: Compare the safety factor with the required one.
      it: Si confronta il coefficiente di sicurezza con quello richiesto.
    choice: eta_fatigue >= eta_required

require:
  - F0*b != W
  - P0 != F0
  - r <= (D - d)/2
  - abs(D/d - step_ratio) < 0.003
  - sigma_VM > 1.12*sigma_GP
  - eta_static >= 1.5
  - 0.5 < eta_fatigue/eta_required < 1.7
  - abs(eta_fatigue/eta_required - 1) > 0.1
  # A chart read a little off must not turn one mistake into another, or into the key.
  - Kt > 1.08*Kf
  - abs(b2/b3 - 1) > 0.06

figures:
  frame:
    frame: loads
    caption: {en: The bar and its loads., it: La barra e i suoi carichi.}
  shoulder:
    shoulder: [$D$, $d$, $r$]
    show: sheet
    caption: {en: The shoulder at the clamp., it: Lo spallamento all’incastro.}
  kt:
    chart: kt-bending
    step: Kt
    caption: {en: Stress concentration factor in bending., it: Coefficiente d’intaglio teorico a flessione.}
  q:
    chart: q-neuber
    step: q
    caption: {en: Notch sensitivity (Neuber)., it: Sensibilità all’intaglio (Neuber).}
  size:
    chart: size
    step: b2
    caption: {en: Size factor., it: Coefficiente dimensionale.}
  surface:
    chart: surface
    step: b3
    caption: {en: Surface factor., it: Coefficiente di finitura superficiale.}
  diagrams:
    frame: diagrams
    step: diagrams
    caption: {en: Internal actions for each load by itself., it: Azioni interne per ogni carico preso da solo.}
