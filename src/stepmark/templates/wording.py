"""An author's text in each language, and what it may contain."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

import jinja2
from jinja2 import nodes
from jinja2.sandbox import ImmutableSandboxedEnvironment

from stepmark.errors import Fault, suggest
from stepmark.notation.grammar import parse
from stepmark.notation.markup import MATH
from stepmark.notation.tree import FormulaError
from stepmark.templates.fields import ANY_LANGUAGE

FILTERS = ("given", "number", "symbol")

# With no loops and no arithmetic, a text takes time in proportion to its length.
_ALLOWED = (
    *(nodes.Output, nodes.TemplateData, nodes.Name, nodes.Const, nodes.Getitem, nodes.Filter),
    *(nodes.If, nodes.CondExpr, nodes.Compare, nodes.Operand, nodes.And, nodes.Or, nodes.Not),
    *(nodes.Neg, nodes.Call),
)


@dataclass(frozen=True)
class Wording:
    texts: Mapping[str, str]
    place: Fault

    def text(self, language: str) -> str:
        """The text in a language, or else in the first that it has."""
        return self.texts.get(language) or next(iter(self.texts.values()))

    def lacks(self, language: str) -> bool:
        return language not in self.texts and ANY_LANGUAGE not in self.texts

    def mentions(self) -> set[str]:
        return {name for text in self.texts.values() for name in inspect(text).names}


@dataclass(frozen=True)
class Contents:
    names: frozenset[str] = frozenset()
    printed: frozenset[str] = frozenset()
    """The names whose whole value the text gives."""
    laws: frozenset[str] = frozenset()


def _tagged(mode: str) -> Any:
    return lambda value: value.tagged(mode)


@cache
def _environment() -> jinja2.Environment:
    environment = ImmutableSandboxedEnvironment(
        undefined=jinja2.StrictUndefined, comment_start_string="\0{#", optimized=False
    )
    environment.globals.clear()
    environment.filters = {mode: _tagged(mode) for mode in FILTERS}
    return environment


@lru_cache(maxsize=4096)
def compiled(text: str) -> jinja2.Template:
    return _environment().from_string(text)


def has_fields(text: str) -> bool:
    return "{{" in text or "{%" in text


@lru_cache(maxsize=4096)
def inspect(text: str) -> Contents:
    """What a text refers to. Raises FormulaError if it cannot be printed."""
    for match in MATH.finditer(text):
        try:
            parse(match[1])
        except FormulaError as error:
            remedy = f"{error.remedy} Between $ signs goes a formula as in a step, not LaTeX."
            raise FormulaError(f"In {match[0]}: {error.message}", remedy.strip()) from None
    if not has_fields(text):
        return Contents()
    try:
        tree = _environment().parse(text)
    except (jinja2.TemplateSyntaxError, RecursionError) as error:
        problem = getattr(error, "message", "it nests too deep")
        raise FormulaError(
            f"The text's {{{{ }}}} or {{% %}} cannot be read: {problem}",
            "Write {{ name }} for a value, and close each {% if %} with {% endif %}.",
        ) from None
    laws = {_check_node(node) for node in tree.find_all(nodes.Node)} - {""}
    used = {node.name for node in tree.find_all(nodes.Name)} - ({"law"} if laws else set())
    return Contents(frozenset(used), frozenset(_printed(tree)), frozenset(laws))


def _check_node(node: nodes.Node) -> str:
    """Refuse what a text may not do. Returns the step whose law it quotes, if it does."""
    match node:
        case nodes.Call(node=nodes.Name(name="law"), args=[nodes.Const(value=str(step))]):
            return step
        case nodes.Filter(name=name) if name not in FILTERS:
            raise FormulaError(f"There is no filter {name}.", suggest(name, FILTERS))
        case _ if isinstance(node, nodes.Call) or not isinstance(node, _ALLOWED):
            raise FormulaError(
                'A text may only give values, quote law("step") and choose with if.',
                "To print something computed, make it an input with a formula.",
            )
    return ""


def _printed(tree: nodes.Template) -> Iterator[str]:
    for output in tree.find_all(nodes.Output):
        for node in output.nodes:
            match node:
                case nodes.Name(name=name):
                    yield name
                case nodes.Filter(node=nodes.Name(name=name)) if node.name != "symbol":
                    yield name
