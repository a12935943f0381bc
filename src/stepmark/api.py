"""The functions of the Python interface. Each raises `InputError` on faulty input."""

from collections.abc import Mapping
from functools import cache
from os import PathLike
from pathlib import Path
from typing import Any

from stepmark.generator import draw as generator
from stepmark.grader import mark as grader
from stepmark.grader.marking import Marking
from stepmark.solutions import solution as solutions
from stepmark.solutions.graph import check_derivable
from stepmark.solutions.solution import Solution
from stepmark.templates.loader import read_template
from stepmark.templates.model import Template
from stepmark.templates.source import Folder, library_ids


def list_templates() -> list[str]:
    """The ids of the built-in templates."""
    return library_ids()


def load_template(template: str | PathLike[str]) -> Template:
    """Load a built-in template by its id, or a template file by its path."""
    if isinstance(template, str):
        return _built_in(template) if template in library_ids() else _load(template)
    return _load(Path(template))


def _load(reference: str | Path) -> Template:
    check_derivable(template := read_template(Folder.of(reference)))
    return template


_built_in = cache(_load)


def draw(
    template: Template, seed: int | str = 0, fixed: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """The inputs of one variant, in the template's units. `fixed` pins some of them."""
    return generator.draw(template, seed, fixed)


def solve(template: Template, inputs: Mapping[str, Any]) -> Solution:
    """The key for these inputs. Constants and derived inputs may be left out."""
    return solutions.solve(template, inputs)


def mark(
    template: Template,
    inputs: Mapping[str, Any],
    answers: Mapping[str, object],
    *,
    language: str = "en",
    follow_through: float = 1.0,
) -> Marking:
    """Mark answers, given by step id as typed text or as numbers."""
    return grader.mark(solutions.solve(template, inputs), answers, language, follow_through)
