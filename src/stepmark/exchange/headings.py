"""Tell which step a column's heading means."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

from stepmark.exchange.blueprint import Column

_NAME = r"[^\W\d]\w*(?:\[\d+\])*"
_QUALIFIED = re.compile(rf"[\w-]+[.:]{_NAME}")
_WORD = re.compile(rf"(?<!\w){_NAME}")
_NUMBERING = re.compile(r"^(?:q|question |domanda )?\d+[a-z]?\s*[.):–-]\s*", re.IGNORECASE)
_INDEXES = re.compile(r"\[(\d+)\s*[,;]\s*(\d+)\]")
_ENDS_NAME = re.compile(r"\s*($|[(\[,:=/?–—\n]|-\s|in\s)")
_BESIDE = re.compile(r"[(\[]\s*([^()\[\]]+?)\s*[)\]]|(?:\bin|\s/|,)?\s+([^\s()\[\]]+)$")
_UNIT = re.compile(
    r"([kmg]?pa|[kmµμ]?n|[kcmµμ]?m|k?n[cm]?m|[kc]?g|k?w|[kp]si|bar|rpm|rad|deg|°|%|‰|[µμ]ε|h|min|s)"
    r"[234]?(/[cm]?m[23]?|/s)?"
)
_PLAIN_UNIT = str.maketrans("²³⁴", "234", " *·⋅.^-")


class Fit(IntEnum):
    """How a heading names its step, from the surest way to the loosest."""

    WHOLE = 0
    LEADING = 1
    MENTIONED = 2


@dataclass(frozen=True)
class Heading:
    """The steps that a heading could mean: none, one, or several if it is ambiguous."""

    text: str
    columns: tuple[Column, ...] = ()
    fit: Fit = Fit.WHOLE

    def other_unit(self, column: Column) -> str:
        """The unit that the heading gives, if it is not the step's."""
        line = self.text.partition("\n")[0]
        if column.kind != "number" or line == column.label:
            return ""
        own = column.unit.casefold().translate(_PLAIN_UNIT).replace("n/mm2", "mpa")
        given = {
            unit.casefold().translate(_PLAIN_UNIT).replace("n/mm2", "mpa"): unit
            for unit in (bracketed or last for bracketed, last in _BESIDE.findall(line))
            if unit != column.step
        }
        if own in given:
            return ""
        return next((unit for key, unit in given.items() if _UNIT.fullmatch(key)), "")


class _Names:
    """Case counts where it must: `sigma_a` and `sigma_A` may both be steps."""

    def __init__(self, pairs: Iterable[tuple[str, Column]]) -> None:
        self.exact: dict[str, list[Column]] = defaultdict(list)
        self.folded: dict[str, list[Column]] = defaultdict(list)
        for name, column in pairs:
            self.exact[name].append(column)
            self.folded[_fold(name)].append(column)

    def __getitem__(self, name: str) -> list[Column]:
        return self.exact.get(name) or self.folded.get(_fold(name), [])


def _fold(name: str) -> str:
    return name.casefold().replace("_", " ")


class Headings:
    def __init__(self, columns: tuple[Column, ...]) -> None:
        self._ids = _Names((name, c) for c in columns for name in {c.id, c.field_name})
        self._steps = _Names((column.step, column) for column in columns)
        self._labels = _Names((" ".join(c.label.split()), c) for c in columns if c.label)
        self._exercises = {column.exercise.casefold() for column in columns}
        self._known: dict[str, Heading] = {}

    def read(self, text: str) -> Heading:
        if text not in self._known:
            columns, fit = self._search(_INDEXES.sub(r"[\1][\2]", text))
            self._known[text] = Heading(text, tuple(columns), fit)
        return self._known[text]

    def _search(self, text: str) -> tuple[list[Column], Fit]:
        if found := self._ids[text] or self._steps[text] or self._labels[" ".join(text.split())]:
            return found, Fit.WHOLE
        text = _NUMBERING.sub("", text)
        for name in _QUALIFIED.finditer(text):
            if found := self._ids[name[0]]:
                return found, Fit.LEADING
            if name.start() == 0 and _ENDS_NAME.match(text, name.end()):
                return [], Fit.WHOLE  # a step of some other exercise
        words = re.findall(r"[\w-]+", text)
        exercise = next((word for word in words if word.casefold() in self._exercises), "")
        if exercise:
            text = text.replace(exercise, "", 1).strip(" :/–—-")
        found, fit = self._search_steps(text)
        return [c for c in found if exercise.casefold() in ("", c.exercise.casefold())], fit

    def _search_steps(self, text: str) -> tuple[list[Column], Fit]:
        if first := _WORD.match(text):
            found, rest = self._steps[first[0]], text[first.end() :]
            if found and (_ENDS_NAME.match(rest) or rest.strip() in {c.unit for c in found}):
                return found, Fit.LEADING
        if found := self._labels[re.sub(r"\s*[(\[][^()\[\]]*[)\]]$", "", text)]:
            return found, Fit.LEADING
        # Inside a sentence, a lone letter is more likely a word or a unit than a step.
        names = [word for word in _WORD.findall(text) if len(word) > 1 and self._steps[word]]
        bracketed = [name for name in names if f"({name})" in text or f"[{name}]" in text]
        mentioned = (column for name in bracketed or names for column in self._steps[name])
        return list(dict.fromkeys(mentioned)), Fit.MENTIONED
