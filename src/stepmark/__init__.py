"""Exam exercises with different numbers for each student, worked keys, and fair marking.

The names in `__all__`, the command line and the file formats are public. The rest is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from stepmark.errors import Fault, InputError

if TYPE_CHECKING:
    from stepmark.api import draw, list_templates, load_template, mark, solve
    from stepmark.grader.marking import Marking, StepMark, Verdict
    from stepmark.solutions.solution import KeyStep, Solution
    from stepmark.templates.model import Template

__version__ = "1.0.0"
__all__ = [
    "Fault",
    "InputError",
    "KeyStep",
    "Marking",
    "Solution",
    "StepMark",
    "Template",
    "Verdict",
    "__version__",
    "draw",
    "list_templates",
    "load_template",
    "mark",
    "solve",
]

# Imported on first use, so that `stepmark --help` does not wait for SymPy.
_HOMES = {
    **dict.fromkeys(("draw", "list_templates", "load_template", "mark", "solve"), "api"),
    **dict.fromkeys(("Marking", "StepMark", "Verdict"), "grader.marking"),
    **dict.fromkeys(("KeyStep", "Solution"), "solutions.solution"),
    "Template": "templates.model",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'stepmark' has no attribute {name!r}")
    return getattr(import_module(f"stepmark.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
