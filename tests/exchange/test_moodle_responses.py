import datetime
from dataclasses import replace

import pytest

from stepmark.exchange.roster import Student
from tests.exchange.sample import EXAM, given, read, said

HEADER = "Last name,First name,Email address,Status,Started,Completed,Duration,Grade/10.00,"
BAR = "part 1: BBB222/bar; part 2: 1,5; part 3: ; part 4: a; b; part 5:"
SHAFT = "part 1: CCC333/shaft; part 2: 2; part 3: 0.4; part 4: no"
ANSWERS = {"bar.sigma_a": "1,5", "bar.N[1][2]": "a; b"}


def attempt(*cells, who="Rossi,Anna,anna.rossi@example.edu", status="Finished", hour="1:15 PM"):
    times = f"12 June 2024  9:00 AM,12 June 2024  {hour}"
    return f"{who},{status},{times},1 hour,5.00," + ",".join(f'"{cell}"' for cell in cells) + "\n"


def test_each_exercise_carries_the_variant_that_moodle_dealt():
    result = read(
        f"{HEADER}Response 1,Response 2\n{attempt(BAR, SHAFT)}"
        + attempt("-", "-", who="Bruno,Niccolò,n.bruno@example.edu")
        + "Overall average,,,,,,,5.00,,\n"
    )
    shaft = {"shaft.eta": "2", "shaft.strain": "0.4", "shaft.safe": "no"}
    assert given(result.submissions) == [("00123", ANSWERS | shaft)]
    assert result.submissions[0].variants == (("bar", "BBB222"), ("shaft", "CCC333"))
    assert result.submissions[0].time == datetime.datetime(2024, 6, 12, 13, 15)
    assert [notice.message for notice in result.warnings] == ["No answers here from s456."]


def test_italian_labels_and_a_code_found_only_in_the_question():
    response = BAR.replace("part", "parte").replace("BBB222/bar", "")
    result = read(
        "Cognome,Nome,Codice identificativo,Stato,Iniziato,Completato,Tempo impiegato,"
        '"Valutazione/10,00",Domanda 1,Risposta 1\n'
        + attempt("Una barra. BBB222/bar.", response, who="Rossi,Anna,123", status="Completato")
    )
    assert given(result.submissions) == [("00123", ANSWERS)]
    assert result.submissions[0].variants == (("bar", "BBB222"),)


def test_the_question_outranks_a_code_that_the_student_typed():
    result = read(f"{HEADER}Question 1,Response 1\n{attempt('AAA111/bar', BAR)}")
    assert result.submissions[0].variants == (("bar", "AAA111"),)


@pytest.mark.parametrize(
    ("response", "notice"),
    [
        (SHAFT.replace("CCC333/shaft", ""), "question text included"),
        (SHAFT.replace("CCC333", "ZZZ999"), "no ZZZ999/shaft"),
        (SHAFT + "; part 5: 1", "has 4 answers, but shaft has 3"),
        (BAR, "twice"),
        ("An essay", "not from this exam"),
    ],
)
def test_a_question_that_does_not_fit_is_kept_and_the_other_is_marked(response, notice):
    result = read(f"{HEADER}Response 1,Response 2\n{attempt(BAR, response)}")
    assert given(result.submissions) == [("00123", ANSWERS)]
    assert [a.text for s in result.submissions + result.set_aside for a in s.unplaced] == [response]
    assert notice in said(result.warnings)


def test_the_latest_finished_attempt_counts():
    rows = attempt(BAR), attempt(BAR, hour="10:00 AM"), attempt(BAR, status="In progress", hour="")
    result = read(f"{HEADER}Response 1\n{''.join(rows)}")
    assert [submission.line for submission in result.submissions] == [3, 2]
    assert [(s.line, s.obstacle) for s in result.set_aside] == [(4, "unfinished")]


def test_strangers_are_enrolled_only_in_an_exam_without_a_roster():
    text = f"{HEADER}Response 1\n" + 2 * attempt(BAR, who="Verdi,Ugo,ugo@example.edu")
    assert {s.obstacle for s in read(text).set_aside} == {"unknown-student"}
    result = read(text, blueprint=replace(EXAM, enrols=True))
    assert result.newcomers == (Student("ugo@example.edu", "Ugo Verdi", "ugo@example.edu"),)
    assert given(result.submissions) == 2 * [("ugo@example.edu", ANSWERS)]
