"""Small templates written inside tests."""

import textwrap

import pytest

import stepmark
from stepmark.solutions.graph import check_derivable
from stepmark.templates.loader import read_template
from stepmark.templates.source import Folder, Source

HEAD = "id: t\ntitle: T\nstatement: Work it out.\n"


def template(body, head=HEAD, files=None):
    """Line 4 of the file is the first line of the body."""
    text = head + textwrap.dedent(body).lstrip("\n")
    loaded = read_template(Folder(Source("t.yaml", text.encode(), files or {})))
    check_derivable(loaded)
    return loaded


def faults(body, **options):
    with pytest.raises(stepmark.InputError) as caught:
        template(body, **options)
    return caught.value.faults


def verdicts(loaded, inputs, answers):
    marking = stepmark.mark(loaded, inputs, answers)
    return {step.id: step.verdict for step in marking.steps if step.id in answers}
