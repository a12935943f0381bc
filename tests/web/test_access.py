"""Every route as each role, and the guards that they share."""

import io
import logging

import pytest

from stepmark.web import limits
from stepmark.web.app import create_app
from stepmark.web.served import ServedExam
from stepmark.web.site import Site
from stepmark.workflows import access, schedule
from tests.web.course import Visitor, right_answers

OPEN_TO_ALL = {"static", "handin.door", "desk_door.door", "desk_door.leave"}
VALUES = {"kind": "key", "seed": 1, "filename": "base.css"}
FORM = {"opens": "", "closes": "", "student": "1", "minutes": "5", "number": "1", "withdraw": ""}


def requests_of(app, code):
    adapter = app.url_map.bind("localhost")
    for rule in app.url_map.iter_rules():
        name = "marks.csv" if rule.endpoint.startswith("desk") else "square"
        values = {
            k: v for k, v in (VALUES | {"code": code, "name": name}).items() if k in rule.arguments
        }
        for method in sorted(rule.methods & {"GET", "POST"}):
            path = adapter.build(rule.endpoint, values, method=method)
            yield rule.endpoint, method, f"{path}?id=1&step=area"


def call(visitor, method, path):
    if method == "GET":
        return visitor.get(path)
    if path.split("?")[0].endswith(("save", "hand-in", "read", "check")):
        return visitor.send(path, {"revision": 0, "answers": {}})
    return visitor.post(path, **FORM)


def contents(built):
    with built.database.read() as sql:
        return list(sql.iterdump())


@pytest.mark.parametrize("role", ["stranger", "owner", "classmate", "instructor"])
def test_every_route_as_each_role(app, built, ada, role):
    ada.hand_in(right_answers(built, "1"))
    access.desk_secret(built)
    schedule.close_now(built)
    schedule.release(built)
    requests = list(requests_of(app, built.enrolment("1").variant))
    assert len(requests) > 30
    for endpoint, method, path in requests:
        visitor = Visitor(app)
        if role == "instructor":
            visitor.as_instructor(built)
        elif role != "stranger":
            visitor.as_student(built, "1" if role == "owner" else "2")
            # A browser would not send the cookie to these paths, but its owner can.
            for name in ("stepmark_link", "stepmark_desk"):
                visitor.client.set_cookie(name, visitor.link.partition("#")[2])
        before = contents(built)
        reply = call(visitor, method, path)
        area = endpoint.partition(".")[0]
        is_turned_away = reply.status_code == 403 or reply.location == "/desk/enter"
        if endpoint in OPEN_TO_ALL or area == "practice":
            assert (method == "POST" and "door" in endpoint) or not is_turned_away, endpoint
            assert "Ada" not in reply.get_data().decode("latin-1")
        elif role == {"handin": "owner", "desk": "instructor"}[area]:
            assert not is_turned_away and reply.status_code < 500, endpoint
            assert method == "POST" or reply.status_code == 200, endpoint
        else:
            assert is_turned_away and "Ada" not in reply.text, endpoint
            assert contents(built) == before, endpoint
        assert "default-src 'none'" in reply.headers["Content-Security-Policy"]
        assert "unsafe" not in reply.headers["Content-Security-Policy"]
        assert reply.headers["Referrer-Policy"] == "no-referrer"
        assert endpoint == "static" or reply.headers["Cache-Control"] == "no-store"
        reply.close()


def test_no_form_is_taken_without_its_token_or_from_another_site(app, built):
    visitor = Visitor(app).as_student(built, "1").as_instructor(built)
    before = contents(built)
    foreign = {"X-Form-Token": visitor.form_token(), "Sec-Fetch-Site": "same-site"}
    for endpoint, method, path in requests_of(app, built.enrolment("1").variant):
        for headers in ({}, {"X-Form-Token": "x" * 22}, foreign) if method == "POST" else ():
            reply = visitor.client.post(path, data=FORM, headers=headers)
            assert reply.status_code == 403 and "expired" in reply.text, endpoint
    assert contents(built) == before


def test_a_links_secret_is_in_no_address_or_page(app, built, ada, caplog):
    caplog.set_level(logging.DEBUG)
    address, _, secret = ada.link.partition("#")
    assert address == "http://localhost/exam" and len(secret) == 26
    assert secret not in ada.paper + ada.get(ada.paper).text + caplog.text
    assert len({link.token for link in access.links(built).values()}) == 3
    cookie = ada.client.get_cookie("stepmark_link", path=ada.paper)
    assert cookie.http_only and cookie.same_site == "Lax" and not cookie.secure


def test_behind_https_cookies_are_secure_and_links_have_the_public_address(built, shelf):
    app = create_app(Site(shelf, ServedExam(built), url="https://exams.example.edu"))
    desk = Visitor(app).as_instructor(built)
    assert desk.client.get_cookie("stepmark_desk", path="/desk").secure
    assert "ada@example.edu,https://exams.example.edu/exam#" in desk.get("/desk/links.csv").text


@pytest.mark.parametrize("door", ["/exam", "/desk/enter"])
@pytest.mark.parametrize("secret", ["", "a" * 26, "é" * 26, "' OR 1=1 --"])
def test_a_wrong_secret_opens_nothing(app, built, door, secret):
    access.links(built)
    assert Visitor(app).post(door, secret=secret).status_code == 403


def test_a_students_link_does_not_open_the_desk(ada):
    assert ada.post("/desk/enter", secret=ada.link).status_code == 403


def test_a_link_pasted_with_what_mail_adds_still_opens(app, ada):
    assert Visitor(app).post("/exam", secret=f" <{ada.link.upper()}>.\n").location == ada.paper


def test_a_reissued_link_ends_the_old_one_and_keeps_the_answers(app, built, ada, instructor):
    ada.save({"lever.M": "4321"})
    instructor.post("/desk/reissue", student="1")
    assert ada.save({"lever.M": "1"}).status_code == 403
    assert Visitor(app).post("/exam", secret=ada.link).status_code == 403
    assert "4321" in Visitor(app).as_student(built, "1").get(ada.paper).text


def test_signing_out_and_a_new_secret_end_a_visit(app, built, ada, instructor):
    ada.post(f"{ada.paper}/leave")
    assert ada.get(ada.paper).status_code == 403
    other = Visitor(app).as_instructor(built)
    other.post("/desk/leave")
    assert (other.get("/desk").status_code, instructor.get("/desk").status_code) == (302, 200)
    access.desk_secret(built, reissue=True)
    assert instructor.get("/desk").status_code == 302


def test_limits_hold_one_visitor_back_and_not_the_class(built, shelf, monkeypatch):
    monkeypatch.setattr(limits, "ADDRESS", limits.Rate(5, 1))
    seconds = [0]
    app = create_app(
        Site(shelf, ServedExam(built), allowances=limits.Allowances(lambda: seconds[0]))
    )
    stranger = Visitor(app)
    assert [stranger.get("/").status_code for _ in range(6)] == [200] * 5 + [429]
    ada, bo = (Visitor(app).as_student(built, student) for student in "12")
    assert {ada.save({}).status_code for _ in range(120)} == {200}
    refused = ada.save({})
    assert (refused.status_code, refused.headers["Retry-After"]) == (429, "1")
    assert bo.save({"lever.M": "1"}).status_code == 200
    seconds[0] += 1
    assert ada.save({}).status_code == 200


def test_only_the_desk_may_send_a_large_body(ada, instructor):
    assert ada.save({"lever.why": "x" * 1_000_001}).status_code == 413
    assert ada.post("/exam", secret="x" * 1_000_001).status_code == 413
    large = (io.BytesIO(b"%PDF-" + b"x" * 2_000_000), "scan.pdf")
    reply = instructor.post("/desk/upload", files=large)
    assert reply.status_code == 200 and "scan.pdf" in reply.text
