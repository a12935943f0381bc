"""The real command in a process of its own, and the commands that go with it."""

import csv
import http.client
import json
import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from itertools import count

import pytest
from typer.testing import CliRunner

from stepmark.cli.app import app as command
from stepmark.store.handin import read_drafts, read_schedule
from stepmark.workflows import access
from stepmark.workflows.built import BuiltExam
from stepmark.workflows.marking import mark_student
from tests.web.course import right_answers, serving

TOKEN = "t" * 22


def run(*arguments):
    return CliRunner().invoke(command, [*map(str, arguments)])


def ask(address, path, link=None, body=None):
    cookies = f"stepmark_form={TOKEN}; stepmark_link={link.token if link else ''}"
    headers = {"Cookie": cookies, "X-Form-Token": TOKEN, "Content-Type": "application/json"}
    with closing(http.client.HTTPConnection(address.removeprefix("http://"), timeout=60)) as http_:
        http_.request("POST" if body else "GET", path, body and json.dumps(body), headers)
        reply = http_.getresponse()
        return reply.status, reply.read().decode()


def test_what_was_acknowledged_survives_grading_meanwhile_and_a_kill(built):
    links, acknowledged, under_way = access.links(built), {}, threading.Event()

    def write(address, link):
        with suppress(OSError, http.client.HTTPException):
            for revision in count():
                body = {"revision": revision, "answers": {"lever.M": str(revision)}}
                status, _ = ask(address, f"/exam/{link.variant}/save", link, body)
                if status == 429:
                    under_way.set()
                    return
                assert status == 200
                acknowledged[link.student] = revision
                if revision == 30 and len(acknowledged) == 2:
                    under_way.set()

    with (
        ThreadPoolExecutor(2) as pool,
        serving(built.folder, "--no-library") as (server, address, printed),
    ):
        assert access.desk_secret(built) not in printed
        paper = {"revision": 0, "answers": right_answers(built, "1")}
        assert ask(address, f"/exam/{links['1'].variant}/hand-in", links["1"], paper)[0] == 200
        writers = [pool.submit(write, address, links[student]) for student in "23"]
        assert run("grade", built.folder, "--jobs", "1").exit_code == 0
        assert under_way.wait(60)
        built.close()  # so that recovery is left to whoever opens the file next
        server.kill()
    assert [writer.result() for writer in writers] == [None, None]

    public = ("--no-library", "--url", "https://example.edu/statics/")
    with serving(built.folder, *public) as (_, address, _):
        status, page = ask(address, f"/statics/exam/{links['1'].variant}", links["1"])
        assert status == 200 and "is handed in" in page and 'href="/statics/static/' in page
    stored = {draft.student: draft.answers["lever.M"] for draft in read_drafts(built.database)}
    assert all(int(stored[student]) - acknowledged[student] in (0, 1) for student in "23")
    assert mark_student(built, "1").score == 5
    assert run("desk", built.folder).output.startswith("https://example.edu/statics/desk/enter#")


def test_a_port_in_use_is_explained():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = run("serve", "--no-library", "--port", taken.getsockname()[1])
    assert result.exit_code == 1 and "Give another with --port" in result.output


def test_a_folder_of_templates_is_not_taken_for_an_exam(sources):
    result = run("serve", sources)
    assert result.exit_code == 1 and "--templates" in result.output


@pytest.mark.parametrize(
    "url", ["example.edu", "ftp://x", "https://x/?a", "https://x:y", "https://["]
)
def test_an_address_that_is_not_one_is_refused(built, url):
    result = run("links", built.folder, "--url", url)
    assert result.exit_code == 1 and "not a site's address" in result.output


def test_links_change_only_for_the_student_who_is_reissued(built):
    def links(*options):
        assert run("links", built.folder, "--url", "https://x.example/", *options).exit_code == 0
        with (built.folder / "links.csv").open(encoding="utf-8-sig") as file:
            return [row["link"] for row in csv.DictReader(file)]

    before, after = links(), links("--reissue", "2")
    assert [a == b for a, b in zip(before, after, strict=True)] == [True, False, True]
    assert all(link.startswith("https://x.example/exam#") for link in after)


def test_the_schedule_is_changed_whole_or_not_at_all(built):
    closes = ("--closes", "2027-06-14 11:00+02:00")
    assert run("schedule", built.folder, *closes, "--extend", "9=30").exit_code == 1
    assert read_schedule(built.database).closes is None
    assert run("schedule", built.folder, *closes, "--extend", "2=30").exit_code == 0
    assert read_schedule(built.database).deadline("2").isoformat() == "2027-06-14T09:30:00+00:00"
    assert (
        run("schedule", built.folder, "--closes", "now", "--extend", "2=0", "--release").exit_code
        == 0
    )
    assert "not released" in run("schedule", built.folder, "--no-release").output


def test_a_backup_holds_the_latest_answers_and_replaces_nothing(built, ada, tmp_path):
    ada.hand_in(right_answers(built, "1"))
    assert [run("backup", built.folder, tmp_path / "copy").exit_code for _ in "12"] == [0, 1]
    with BuiltExam(tmp_path / "copy") as copy:
        assert mark_student(copy, "1").score == 5
