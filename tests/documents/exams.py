"""A template with every kind of step, and exams made of it or of the library's."""

import io

from PIL import Image

from stepmark.generator.variants import Dealer, solve_problem
from stepmark.templates.exam import read_exam

CIRCUIT = """\
id: circuit
title: Resistors {in} series & <more>
statement: |
  A source of {{ V | given }} feeds the resistors in the table. {1:NUMERICAL:=5} is no gap.
  {% if V > 1000 %}The fuse blows at {{ limit }}.{% endif %}
conventions: Take {{ margin | given }}.
indices:
  k: {count: 3, label: Resistor}
inputs:
  V: {unit: V, from: 110, to: 240, step: 10}
  R: {unit: ohm, over: k, from: 11, to: 97, step: 2, label: Resistance}
  limit: {unit: A, from: 6, to: 9, step: 1, label: Fuse rating}
  margin: {value: 1.25}
  share: {value: 0.85, inline: true, label: Efficiency}
  secret: {value: 3, show: false}
  unused: {value: 77}
steps:
  I:
    section: Current
    label: Current
    formula: V/sum(R)
    unit: A
    points: 1.5
    mistakes:
      - {id: first-only, formula: "V/R[1]", credit: 0.5, say: "Use all {3} ~ not #1 & <2>."}
  U: {label: Voltage across it, formula: R*I, unit: V, points: 0.5}
  P: {label: Useful power, formula: share*U*I, unit: W, points: 0.5}
  P_total:
    section: Theory
    label: Total power
    formula: V*I
    unit: W
    answer: formula
    in_terms_of: [V, I]
  load:
    label: How hard is the fuse worked?
    choice: if(margin*I > limit/secret, "hard", "light")
    options: {hard: Worked hard, light: "Lightly, $I < limit$"}
  sketch:
    label: Sketch the current against the voltage.
    rubric: [{for: A straight line., points: 1}, {for: It starts at the origin., points: 3}]
    points: 2
    model_answer: Ohm's law is linear.
figures:
  photo: {image: photo.png, width: 30, caption: The bench.}
  axes:
    step: sketch
    show: sheet
    height: 45
    plot: {x: {label: $V$, numbers: false}, y: {label: $I$, numbers: false}}
"""


def write_exam(folder, exercises="[{template: circuit.yaml}]", more=""):
    image = io.BytesIO()
    Image.linear_gradient("L").save(image, "PNG")
    (folder / "photo.png").write_bytes(image.getvalue())
    (folder / "circuit.yaml").write_text(CIRCUIT, "utf-8")
    text = f"title: A/B <test>\nseed: 5\nexercises: {exercises}\n{more}\n"
    (folder / "exam.yaml").write_text(text, "utf-8")
    return folder / "exam.yaml"


def exam_of(folder, *args, **kwargs):
    return read_exam(write_exam(folder, *args, **kwargs))


def solved(exam, variant=None):
    problems = (variant or Dealer(exam).deal("1")).problems
    pairs = zip(exam.exercises, problems, strict=True)
    return [(exercise.id, solve_problem(exercise, problem)) for exercise, problem in pairs]
