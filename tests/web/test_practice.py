import io
import re

import pytest
from pypdf import PdfReader

import stepmark
from stepmark.web.app import create_app
from stepmark.web.served import ServedExam
from stepmark.web.shelf import practice_variant, stock
from stepmark.web.site import Site
from stepmark.workflows import schedule
from tests.web.course import EXAM, HOSTILE, LEVER, SQUARE, Visitor, inputs_of, moment, stress

LEVER_5 = "/practice/lever/5"


@pytest.fixture
def visitor(shelf):
    return Visitor(create_app(Site(shelf)))


@pytest.fixture
def right_moment(shelf):
    return moment(stepmark.draw(shelf.templates["lever"], 5))


def text_of(html):
    return " ".join(re.sub(r"<[^>]*>", "", html).split())


def test_every_built_in_exercise_is_listed_with_a_box_and_hints_for_each_step():
    visitor = Visitor(create_app(Site(stock())))
    front = visitor.get("/").text
    for number, name in enumerate(stepmark.list_templates()):
        assert f'href="/practice/{name}"' in front
        template = stepmark.load_template(name)
        asked = [
            s.id for s in stepmark.solve(template, stepmark.draw(template, 3)).steps if s.asked
        ]
        page = visitor.get(f"/practice/{name}/3?in={('en', 'it')[number % 2]}").text
        assert set(re.findall(rf'name="{name}:(.*?)"', page)) == set(asked)
        for step in asked:
            reply = Visitor(visitor.client.application).get(f"/practice/{name}/3/hints?step={step}")
            assert reply.json["hints"][-1]["kind"] == "worked"


def test_new_numbers_lead_to_a_link_that_can_be_shared(visitor):
    links = {visitor.get("/practice/square").location for _ in range(5)}
    assert len(links) > 1
    link = links.pop()
    assert visitor.get(link).text == visitor.get(link).text


@pytest.mark.parametrize(
    ("step", "typed", "state", "shown"),
    [
        ("M", "1,2625 kNm", "read", "Read as 1262.5 N·m"),
        ("M", "1,262 kNm", "doubtful", "Read as 1262 N·m or as"),
        ("M", "3 MPa", "unreadable", "MPa is not a unit of this quantity"),
        ("W", "pi d^3", "read", "Read as πd3"),
        ("W", "pi q^3", "unreadable", "“q” is not a symbol"),
        ("M", "", "none", ""),
    ],
)
def test_an_answer_is_shown_as_it_is_read(visitor, step, typed, state, shown):
    reading = visitor.send(f"{LEVER_5}/read", {"answers": {step: typed}}).json["readings"][step]
    assert reading["state"] == state and text_of(reading["html"]).startswith(shown)


@pytest.mark.parametrize("typed", [HOSTILE, "1 <b>", "<b>d"])
def test_what_was_typed_comes_back_as_text(visitor, typed):
    reply = visitor.send(f"{LEVER_5}/read", {"answers": {"M": typed, "W": typed}})
    assert not any("<" in reading["html"] for reading in reply.json["readings"].values())


def test_checking_follows_through_and_hides_the_key_until_the_worked_step(visitor, right_moment):
    answers = {"M": "500", "sigma": f"{stress(500):.1f}"}
    reply = visitor.send(f"{LEVER_5}/check", {"answers": answers}).json
    assert [reply["marks"][step]["verdict"] for step in answers] == ["wrong", "follow_through"]
    key = f"{right_moment:.4g}"
    assert reply["score"] == "2" and key not in str(reply)
    reply = visitor.send(f"{LEVER_5}/check", {"answers": answers, "worked": ["M"]}).json
    assert key in reply["marks"]["M"]["message"] and key not in reply["marks"]["sigma"]["message"]


def test_hints_come_by_degrees(visitor, right_moment):
    hints = visitor.get(f"{LEVER_5}/hints?step=sigma").json["hints"]
    facts = (f"{right_moment:.4g}", f"{stress(right_moment):.1f}")
    assert [(h["kind"], *(fact in text_of(h["html"]) for fact in facts)) for h in hints] == [
        ("law", False, False),
        ("numbers", True, False),
        ("worked", True, True),
    ]
    assert [h["kind"] for h in visitor.get(f"{LEVER_5}/hints?step=W").json["hints"]] == ["worked"]


def test_the_sheet_and_the_key_can_be_downloaded(visitor, right_moment):
    pdfs = (visitor.get(f"{LEVER_5}/{kind}.pdf").data for kind in ("sheet", "key"))
    sheet, key = (PdfReader(io.BytesIO(pdf)).pages[0].extract_text() for pdf in pdfs)
    value = f"{stress(right_moment):.1f}"
    assert "A lever" in sheet
    assert [value in text.replace(" ", "") for text in (sheet, key)] == [False, True]


def test_the_language_is_the_browsers_until_one_is_chosen(visitor):
    italian = {"Accept-Language": "it-IT,it;q=0.9,en;q=0.5"}
    assert "Una leva" in visitor.get(LEVER_5, headers=italian).text
    visitor.get("/?language=en")
    assert "A lever" in visitor.get(LEVER_5, headers=italian).text


@pytest.mark.parametrize(
    "body",
    [[], {}, {"answers": {"nope": "1"}}, {"answers": {"M": 1}}, {"answers": {}, "worked": 1}],
)
def test_a_malformed_request_is_refused(visitor, body):
    assert visitor.send(f"{LEVER_5}/check", body).status_code == 400


def test_a_folders_faulty_template_is_named_and_the_rest_are_served(tmp_path):
    files = {"a": SQUARE, "b": SQUARE, "c": LEVER.replace("F*L", "F*L*L"), "exam": EXAM}
    for name, text in files.items():
        (tmp_path / f"{name}.yaml").write_text(text, "utf-8")
    shelf = stock([tmp_path], library=False)
    assert list(shelf.templates) == ["square"]
    assert {fault.file[-6:] for fault in shelf.warnings} == {"b.yaml", "c.yaml"}


def test_an_exams_template_is_withheld_until_the_last_extension_ends(app, built, clock):
    visitor = Visitor(app)
    schedule.set_times(built, clock.at(10), clock.at(60))
    schedule.extend(built, "2", 30)
    for clock.minutes, status in ((0, 404), (20, 404), (89, 404), (90, 200)):
        paths = (LEVER_5, f"{LEVER_5}/key.pdf", f"{LEVER_5}/hints?step=M")
        assert {visitor.get(path).status_code for path in paths} == {status}
        assert visitor.send(f"{LEVER_5}/check", {"answers": {}}).status_code == status
        assert ("A lever" in visitor.get("/").text) == (status == 200)
        assert visitor.get("/practice/square/1").status_code == 200


def test_a_renamed_copy_is_withheld_too(built, tmp_path):
    (tmp_path / "copy.yaml").write_text(LEVER.replace("id: lever", "id: other"), "utf-8")
    app = create_app(Site(stock([tmp_path], library=False), ServedExam(built)))
    assert Visitor(app).get("/practice/other/1").status_code == 404


def test_practice_never_has_an_exams_numbers(built, shelf):
    visitor = Visitor(create_app(Site(shelf, ServedExam(built), practice="on")))
    dealt = [inputs_of(built, student) for student in "123"]
    seeds = [n for n in range(60) if stepmark.draw(shelf.templates["lever"], n) in dealt]
    assert seeds
    for seed in seeds:
        pinned = f"/practice/lever/{seed}?F={dealt[0]['F']}&L={dealt[0]['L']}"
        shown = text_of(visitor.get(pinned).text)
        force, arm = map(float, re.search(r"F=(\d+)\D+L=(\d+)", shown).groups())
        assert (force, arm) not in [(each["F"], each["L"]) for each in dealt]


def test_there_is_no_variant_when_the_exam_has_dealt_them_all(shelf):
    dealt = [{"a": side} for side in range(3, 91)]
    assert practice_variant(shelf.templates["square"], 1, dealt) is None
    assert practice_variant(shelf.templates["square"], 1, dealt[1:]).inputs == {"a": 3}
