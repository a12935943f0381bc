"""The docs' examples run, a page at a time, in an empty folder.

A block after `<!-- file: NAME -->` is written to that file. `sh` and `python` blocks are run. Each
line of a block after `<!-- output -->` must be in what the block before it printed.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import stepmark
from stepmark.mechanics.fits import FITS
from stepmark.notation.functions import AGGREGATES, FUNCTIONS
from stepmark.templates.frames import FRAME_FUNCTIONS
from stepmark.templates.json_schema import json_schema

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^(?:<!-- (.*?) -->\n)?```(\w*)\n((?s:.*?))^```$", re.M)
RUNNERS = {"sh": ["bash", "-e", "-c"], "python": [sys.executable, "-c"]}


def blocks(page):
    return [b for b in BLOCK.findall(page.read_text("utf-8")) if b[0] or b[1] in RUNNERS]


def squeezed(text):
    return " ".join(text.split())


@pytest.mark.skipif(not shutil.which("bash"), reason="The docs' commands need bash.")
@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda p: p.name)
def test_examples_run_and_print_what_the_page_shows(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    printed = ""
    for note, language, text in blocks(page):
        if note.startswith("file: "):
            (tmp_path / note.removeprefix("file: ")).write_text(text, "utf-8")
        elif note == "output":
            assert [line for line in text.splitlines() if squeezed(line) not in printed] == [], (
                printed
            )
        else:
            done = subprocess.run(
                [*RUNNERS[language], text],
                cwd=tmp_path,
                env={**os.environ, "PATH": path},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
            )
            assert done.returncode == (note == "fails"), f"{text}\n{done.stdout}\n{done.stderr}"
            printed = squeezed(done.stdout + done.stderr)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_the_readme_lists_the_page(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", BLOCK.sub("", page.read_text("utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []
    assert page == PAGES[0] or f"(docs/{page.name})" in PAGES[0].read_text("utf-8")


def undocumented(names, *pages):
    text = "".join((ROOT / "docs" / page).read_text("utf-8") for page in pages)
    return sorted(name for name in names if not re.search(rf"`(\w+\.)?{name}[`(:]", text))


@pytest.mark.parametrize(
    ("kind", "pages"),
    [("template", ["templates.md", "figures.md"]), ("exam", ["exams.md", "templates.md"])],
)
def test_the_reference_has_every_field(kind, pages):
    schema = json_schema(kind)
    fields = {name for part in (schema, *schema["$defs"].values()) for name in part["properties"]}
    assert undocumented(fields, *pages) == []


def test_the_reference_has_every_function_and_public_name():
    assert undocumented([*FUNCTIONS, *AGGREGATES, *FITS, *FRAME_FUNCTIONS], "formulas.md") == []
    assert undocumented(stepmark.__all__, "python.md") == []
    assert all(getattr(stepmark, name) for name in stepmark.__all__)
