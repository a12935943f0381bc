import stepmark
from stepmark.notation.layout import Sign
from stepmark.solutions.prose import Teller
from tests.authoring import template


def test_a_law_in_running_text_has_slashes_as_a_written_formula_does():
    exercise = template("""
        conventions: 'Take {{ law("x") }}, that is $x = a/b$.'
        inputs: {a: {value: 2}, b: {value: 8}}
        steps:
          x: {formula: a/b}
        """)
    _, law, _, written, _ = Teller(stepmark.solve(exercise, {}), "en").line(exercise.conventions)
    assert Sign("/") in law.items
    assert law == written
