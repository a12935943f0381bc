"""A made-up class and exam. Bruno's sheet has no `shaft`; Carla's has no `bar`."""

from stepmark.errors import InputError
from stepmark.exchange.answers import read_answer_files
from stepmark.exchange.blueprint import Blueprint, Column, Paper
from stepmark.exchange.roster import Student
from stepmark.tables.model import TableOptions

ANNA = Student("00123", "Anna Rossi", "anna.rossi@example.edu")
BRUNO = Student("s456", "Niccolò Bruno", "n.bruno@example.edu")
CARLA = Student("789012", "Carla D'Angelo")

COLUMNS = (
    Column("bar.sigma_a", "Alternating stress", "MPa"),
    Column("bar.sigma_A", "Fatigue strength", "MPa"),
    Column("bar.why", "Explain", kind="open"),
    Column("bar.N[1][2]", "Life", "cycles"),
    Column("bar.eta", "Safety factor"),
    Column("shaft.eta", "Safety factor"),
    Column("shaft.strain", "Strain amplitude", "%"),
    Column("shaft.safe", "Is it safe?", kind="choice", options=("yes", "no")),
)
BAR = tuple(column.id for column in COLUMNS[:5])
SHAFT = tuple(column.id for column in COLUMNS[5:])
EXAM = Blueprint(
    "EXAM01",
    COLUMNS,
    (
        Paper(ANNA, "AAA111", BAR + SHAFT),
        Paper(BRUNO, "BBB222", BAR),
        Paper(CARLA, "CCC333", SHAFT),
    ),
)


def read(content, name="answers.csv", blueprint=EXAM, **options):
    data = content.encode() if isinstance(content, str) else content
    found = read_answer_files([(name, data)], blueprint, TableOptions(**options))
    if any(fault.file == name for fault in found.refused):
        raise InputError(*found.refused)
    return found


def given(submissions):
    """Each submission's student, with its answers that are not blank."""
    return [(s.student_id, {a.column: a.text for a in s.answers if a.text}) for s in submissions]


def said(faults):
    return "\n".join(map(str, faults))
