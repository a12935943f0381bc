import shutil
import threading
from datetime import UTC, datetime, timedelta

import pytest
from werkzeug.serving import make_server

from stepmark.web.app import create_app
from stepmark.web.served import ServedExam
from stepmark.web.shelf import stock
from stepmark.web.site import Site
from stepmark.workflows import handin
from stepmark.workflows.build import BuildOptions, build
from stepmark.workflows.built import BuiltExam
from tests.web import course


@pytest.fixture(scope="session")
def sources(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    (folder / "own").mkdir()
    files = {"own/lever.yaml": course.LEVER, "own/square.yaml": course.SQUARE}
    for name, text in (files | {"exam.yaml": course.EXAM, "roster.csv": course.ROSTER}).items():
        (folder / name).write_text(text, "utf-8")
    build(folder / "exam.yaml", folder / "roster.csv", folder / "built", BuildOptions("none", 1))
    return folder


@pytest.fixture(scope="session")
def shelf(sources):
    return stock([sources / "own"], library=False)


@pytest.fixture
def built(sources, tmp_path):
    with BuiltExam(shutil.copytree(sources / "built", tmp_path / "built")) as exam:
        yield exam


@pytest.fixture
def app(built, shelf):
    return create_app(Site(shelf, ServedExam(built)))


@pytest.fixture
def ada(app, built):
    return course.Visitor(app).as_student(built, "1")


@pytest.fixture
def instructor(app, built):
    return course.Visitor(app).as_instructor(built)


@pytest.fixture
def clock(monkeypatch):
    """The server's time, which stands still until it is set to so many minutes from the start."""

    class Clock:
        start = datetime.now(UTC).replace(microsecond=0)
        minutes = 0

        def at(self, minutes):
            return self.start + timedelta(minutes=minutes)

    made = Clock()
    monkeypatch.setattr(handin, "clock", lambda: made.at(made.minutes))
    return made


@pytest.fixture
def listen():
    """Puts an application on a loopback port, in this process, and gives its address."""
    servers = []

    def start(app):
        servers.append(server := make_server("127.0.0.1", 0, app, threaded=True))
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        return f"http://127.0.0.1:{server.port}"

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()
