# stepmark build examples/exam.yaml --count 5 -o built
format: 1
title: {en: Applied mathematics, it: Matematica applicata}
language: en
seed: 73019254          # Choose a secret one of your own.
instructions:
  en: Write each answer in its box. A slip costs only the step in which it is made.
  it: Scrivere ogni risposta nella sua casella. Un errore costa solo il passaggio in cui è commesso.
scale: {out_of: 30, round_to: 1, pass_mark: 18}

exercises:
  - template: rc-circuit.yaml
    points: 10
  - template: loan.yaml
    points: 10
    fixed: {n: 60}
  # Each student gets one of these two.
  - id: short-question
    points: 4
    pool:
      - template: rc-circuit.yaml
        ask: [V_th, energy]
      - template: loan.yaml
        fixed: {n: 36}
        ask: [payment, cost]
