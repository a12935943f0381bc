"""The pages in Chromium. Each test fails on a script's error, or a request to another site."""

import shutil

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

import stepmark
from stepmark.store.handin import read_drafts, read_schedule
from stepmark.web.app import create_app
from stepmark.web.shelf import stock
from stepmark.web.site import Site
from stepmark.workflows import access, schedule
from stepmark.workflows.marking import mark_student
from tests.web.course import HOSTILE, Visitor, moment, right_answers, stress

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="These tests need chromium on PATH.")
expect.set_options(timeout=20_000)
PHONE = {"width": 360, "height": 740}
SAVED = "#status[data-state=saved]"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        flags = ["--disable-background-networking", "--disable-component-update"]
        yield (made := playwright.chromium.launch(executable_path=CHROMIUM, args=flags))
        made.close()


@pytest.fixture
def context(browser):
    made, faults = browser.new_context(timezone_id="Europe/Rome", locale="en-GB"), []
    made.on("weberror", lambda error: faults.append(error.error))
    made.on("console", lambda m: "Content Security" in m.text and faults.append(m.text))
    made.on("request", lambda r: r.url.startswith("http://127.0.0.1:") or faults.append(r.url))
    made.on("dialog", lambda dialog: dialog.accept())
    yield made
    made.close()
    assert faults == []


@pytest.fixture
def page(context):
    return context.new_page()


@pytest.fixture
def address(app, listen):
    return listen(app)


@pytest.fixture
def paper(page, built, address):
    page.goto(access.link_text(access.links(built)["1"], address))
    page.wait_for_selector("#status[data-state]")
    return page


def box(page, step):
    return page.locator(f'[name="lever:{step}"]')


def stored(built):
    return dict(read_drafts(built.database)[0].answers)


def check_accessible(page):
    found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    assert [(v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] != "minor"] == []
    size = page.viewport_size
    page.set_viewport_size(PHONE)
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.set_viewport_size(size)


def test_practice_with_readings_verdicts_hints_a_reload_and_progress(page, shelf, listen):
    address = listen(create_app(Site(shelf)))
    for seed in (1, 2):
        right = moment(stepmark.draw(shelf.templates["lever"], seed))
        page.goto(f"{address}/practice/lever/{seed}")
        box(page, "M").fill(f"{right / 1000:.4f} kNm".replace(".", ","))
        expect(page.locator(".reading").first).to_have_text(f"Read as {right:g} N·m")
        box(page, "sigma").fill(f"{stress(right) / 2:.1f}")
        box(page, "sigma").press("Enter")
        expect(page.locator(".badge")).to_have_text(["correct", "known mistake"])
    answer = page.locator(".answer").nth(1)
    expect(answer).to_contain_text("That is the modulus for torsion.")
    for name in ("Hint for Stress", "Show the numbers", "Show the worked step"):
        expect(answer).not_to_contain_text(f"{stress(right):.1f}")
        answer.get_by_role("button", name=name).click()
    expect(answer).to_contain_text(f"The key has {stress(right):.1f}")
    page.get_by_role("radio", name="yes").check()

    page.reload()
    expect(answer).to_contain_text(f"The key has {stress(right):.1f}")
    expect(answer.locator(".hint")).to_contain_text("Result")
    expect(page.get_by_role("radio", name="yes")).to_be_checked()
    check_accessible(page)

    page.get_by_role("link", name="Your progress").click()
    states = ["mastered", "to practise", "not tried", "not tried"]
    expect(page.locator("[data-exercise=lever] .badge")).to_have_text(states)
    expect(page.locator("#mistakes li")).to_contain_text(["modulus for torsion"])
    check_accessible(page)
    page.get_by_role("link", name="Exercises").click()
    expect(page.locator("[data-exercise=lever]")).to_contain_text("Steps mastered: 1 of 4")
    check_accessible(page)


def test_tables_of_boxes_and_charts_in_italian(page, listen):
    address = listen(create_app(Site(stock())))
    page.goto(f"{address}/practice/miner-spectrum/1?language=it")
    page.locator(".boxes input").first.fill("1 pippo")
    expect(page.locator(".boxes .reading").first).to_have_text("non leggibile")
    page.locator(".boxes input").nth(1).fill("7")
    page.keyboard.press("Enter")
    expect(page.locator(".boxes [data-mark=wrong]")).to_have_count(1)
    check_accessible(page)
    page.goto(f"{address}/practice/crankshaft/1")
    page.locator(".enlarge").last.press("Enter")
    assert page.locator("dialog img").evaluate("i => i.decode().then(() => i.naturalWidth)") > 0


def test_the_hand_in_dialog_leads_to_unreadable_and_empty_boxes(paper):
    box(paper, "sigma").fill("about a hundred")
    for place, step in ((0, "sigma"), (1, "M")):
        paper.locator("#hand-in").click()
        expect(paper.locator("#to-check button")).to_have_count(2)
        paper.locator("#to-check button").nth(place).click()
        expect(box(paper, step)).to_be_focused()


def test_on_a_phone_every_box_of_a_table_is_in_view(page, listen):
    page.set_viewport_size(PHONE)
    page.goto(f"{listen(create_app(Site(stock())))}/practice/miner-spectrum/7")
    expect(page.locator(".boxes .column").first).to_be_visible()
    for field in page.locator(".boxes input").all():
        place = field.bounding_box()
        assert place["width"] > 120 and place["x"] + place["width"] <= PHONE["width"]
    check_accessible(page)


def test_a_student_hands_in_by_keyboard_alone(paper, built):
    assert "#" not in paper.url
    answers = right_answers(built, "1")
    box(paper, "M").focus()
    for text in (answers["lever.M"], "\n", answers["lever.sigma"], "\n", " ", "\n", "pi d^3/32"):
        paper.keyboard.type(text)
    paper.wait_for_selector(SAVED)
    assert stored(built) == answers
    check_accessible(paper)
    paper.keyboard.type(f"\n{HOSTILE}")
    for key in ("Tab", "Enter"):
        paper.keyboard.press(key)
    expect(paper.locator("#tally")).to_have_text("Boxes answered: 5 of 5.")
    for key in ("Tab", "Enter"):
        paper.keyboard.press(key)
    expect(paper.locator("#number")).to_be_visible()
    expect(paper.locator(".typed").last).to_have_text(HOSTILE)
    expect(paper.locator("#unsent")).to_be_hidden()
    check_accessible(paper)
    assert mark_student(built, "1").score == 5


def test_a_dropped_connection_keeps_what_was_typed_even_through_a_reload(paper, built):
    paper.route("**/save*", lambda route: route.abort())
    box(paper, "M").fill("123")
    expect(paper.locator("#status")).to_contain_text("Not saved yet")
    paper.reload()
    expect(box(paper, "M")).to_have_value("123")
    assert read_drafts(built.database) == []
    paper.unroute("**/save*")
    paper.wait_for_selector(SAVED)
    assert stored(built) == {"lever.M": "123"}


def test_a_lost_reply_is_not_taken_for_another_tab(paper, built):
    paper.route("**/save*", lambda route: (route.fetch(), route.abort()), times=1)
    box(paper, "M").fill("12")
    expect(paper.locator("#status")).to_contain_text("Not saved yet")
    assert stored(built) == {"lever.M": "12"}
    box(paper, "M").fill("123")
    paper.wait_for_selector(SAVED)
    assert stored(built) == {"lever.M": "123"}


@pytest.mark.parametrize(("choice", "kept"), [("Use that one", "111"), ("Keep the one", "999")])
def test_a_stale_tab_merges_and_asks_before_it_overwrites(paper, built, ada, choice, kept):
    ada.save({"lever.M": "111", "lever.sigma": "222"})
    box(paper, "M").fill("999")
    box(paper, "W").fill("d")
    expect(paper.locator(".conflict")).to_contain_text("111")
    expect(box(paper, "sigma")).to_have_value("222")
    paper.get_by_role("button", name="Hand in").click()
    expect(box(paper, "M")).to_be_focused()
    assert stored(built)["lever.M"] == "111"
    paper.get_by_role("button", name=choice).click()
    paper.wait_for_selector(SAVED)
    expect(box(paper, "M")).to_have_value(kept)
    assert stored(built) == {"lever.M": kept, "lever.sigma": "222", "lever.W": "d"}


def test_a_paper_opens_by_itself_and_shows_what_came_too_late(page, built, address, clock):
    schedule.set_times(built, clock.at(0.02), clock.at(60))
    page.goto(access.link_text(access.links(built)["1"], address))
    expect(page.locator("#waiting")).to_be_visible()
    clock.minutes = 1
    expect(page.locator("#clock")).to_contain_text("left")
    box(page, "M").fill("111")
    page.wait_for_selector(SAVED)
    clock.minutes = 60
    box(page, "sigma").fill("222")
    expect(page.locator("#receipt")).to_contain_text("handed in for you")
    expect(page.locator("#unsent .typed")).to_have_text(["222"])


def test_review_from_the_keyboard_then_release(page, app, built, address):
    for student, extra in (("1", {"lever.M": "12 foo"}), ("2", {})):
        answers = right_answers(built, student) | {"lever.why": "At the clamp."} | extra
        Visitor(app).as_student(built, student).hand_in(answers)
    page.goto(access.desk_link(built, address))
    page.get_by_label("Find by name").fill("ada")
    expect(page.locator(".list tbody tr:visible")).to_have_count(1)
    page.get_by_label("Closes").fill("2099-06-14T11:00")
    page.get_by_role("button", name="Save times").click()
    expect(page.get_by_role("status")).to_have_text("The times are saved.")
    assert read_schedule(built.database).closes.isoformat() == "2099-06-14T09:00:00+00:00"
    check_accessible(page)

    page.get_by_role("link", name="Review", exact=True).click()
    rounds = {
        "1 of 3": ["j"],
        "2 of 3": ["1", "2", "1", "c", *"Good", "Control+Enter"],
        "2 of 2": ["0", "Enter"],
        "1 of 1": ["s", *"0,5", "Enter"],
    }
    for place, keys in rounds.items():
        expect(page.locator("h1")).to_contain_text(place)
        page.wait_for_load_state()
        if place == "2 of 3":
            check_accessible(page)
        for key in keys:
            page.keyboard.press(key)
    expect(page.get_by_text("Nothing needs review")).to_be_visible()
    assert [mark_student(built, student).score for student in "12"] == [6.5, 5]
    for path in ("student?id=1", "upload", "results"):
        page.goto(f"{address}/desk/{path}")
        check_accessible(page)

    expect(page.get_by_role("button", name="Release")).to_be_disabled()
    page.get_by_role("link", name="Times").click()
    page.get_by_role("button", name="Close now").click()
    expect(page.locator("#phase")).to_have_text("closed")
    page.get_by_role("link", name="Results").click()
    page.get_by_role("button", name="Release").click()
    expect(page.get_by_text("Marks and keys are released")).to_be_visible()
    page.get_by_role("link", name="Open the report").click()
    expect(page.locator("h1")).to_have_text("Statics")

    page.goto(access.link_text(access.links(built)["1"], address))
    expect(page.locator("#score")).to_have_text("6.5 / 8")
    expect(page.locator(".marked-step").last).to_contain_text("Comment: Good")
    check_accessible(page)
