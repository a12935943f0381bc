"""YAML 1.2 as people write it, read into plain data that remembers its lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from ruamel.yaml import YAML, events
from ruamel.yaml.error import YAMLError

from stepmark.errors import Fault, InputError
from stepmark.tables.text import decode_document

MAX_BYTES = 500_000
MAX_DEPTH = 30
MAX_ALIASES = 1000
MAX_VALUES = 50_000

Keys = tuple[str | int, ...]

_WHOLE = re.compile(r"[-+]?(0|[1-9][0-9]{0,39})")
_DECIMAL = re.compile(r"[-+]?(\.[0-9]+|(0|[1-9][0-9]{0,39})(\.[0-9]*)?)([eE][-+]?[0-9]{1,3})?")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_QUOTE_IT = "Put a text in quotes if it starts with { [ * & or holds “: ”, “ #”, or a comma in { }."
POINT_NOT_COMMA = "Write decimals with a point (1.5), and put a space after a comma that separates."


@dataclass
class YamlFile:
    name: str
    data: Any = None
    places: dict[Keys, Fault] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)

    def fault(self, keys: Keys, message: str = "", remedy: str = "") -> Fault:
        """A fault at these keys, or at the nearest ones that the file has."""
        for length in range(len(keys), -1, -1):
            if place := self.places.get(keys[:length]):
                if length < len(keys) and not place.value:
                    place = replace(place, field=_dotted(keys))
                return replace(place, message=message, remedy=remedy)
        return Fault(message, remedy, self.name, field=_dotted(keys))

    def report(self, keys: Keys, message: str, remedy: str = "") -> None:
        if (fault := self.fault(keys, message, remedy)) not in self.faults:
            self.faults.append(fault)

    def raise_faults(self) -> None:
        if self.faults:
            raise InputError(*sorted(self.faults, key=lambda f: (f.file, f.line or 0)))


def _dotted(keys: Keys) -> str:
    return "".join(f"[{k + 1}]" if isinstance(k, int) else f".{k}" for k in keys).lstrip(".")


def read_yaml(data: bytes, name: str) -> YamlFile:
    """Raises on what stops the reading; lesser faults are left in the result's `faults`."""
    text = _mend_indents(decode_document(data, name))
    file = YamlFile(name)
    try:
        reader = _Reader(file, text)
        file.data = reader.document()
    except YAMLError as error:
        raise InputError(*file.faults, _syntax_fault(error, text, name)) from None
    if not isinstance(file.data, dict):
        raise InputError(
            Fault("This file has no fields.", "Start from one that `stepmark new` writes.", name, 1)
        )
    return file


def _mend_indents(text: str) -> str:
    """Text pasted from a web page is indented with non-breaking spaces."""
    return re.sub(r"(?m)^[ \xa0]+|(?<=[:,-])\xa0", lambda m: " " * len(m[0]), text)


def _syntax_fault(error: YAMLError, text: str, name: str) -> Fault:
    mark = getattr(error, "problem_mark", None)
    number = mark.line if mark else text.count("\n", 0, getattr(error, "position", 0))
    line = [*text.split("\n"), ""][number]
    if "\t" in line:
        return Fault("This line has a tab.", "Use spaces in YAML.", name, number + 1, value=line)
    problem = getattr(error, "problem", None) or getattr(error, "reason", "it cannot be read")
    remedy = f"Check the indentation and the brackets here and just above. {_QUOTE_IT}"
    return Fault(f"This is not valid YAML: {problem}.", remedy, name, number + 1, value=line)


class _Reader:
    def __init__(self, file: YamlFile, text: str) -> None:
        self.file = file
        self.events: Iterator[Any] = iter(YAML(typ="safe", pure=True).parse(text))
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.values = 0
        self.aliases = 0

    def document(self) -> Any:
        data = None
        for event in self.events:
            if isinstance(event, events.NodeEvent):
                if data is not None and getattr(event, "value", None) != "":
                    raise self.stop(event, "A second document starts here.", "Remove the ---.")
                data = data or self.value(event, (), event)
        return data

    def stop(self, event: Any, message: str, remedy: str) -> InputError:
        return InputError(Fault(message, remedy, self.file.name, event.start_mark.line + 1))

    def value(self, event: Any, keys: Keys, label: Any) -> Any:
        if len(keys) > MAX_DEPTH:
            raise self.stop(event, f"Values may nest {MAX_DEPTH} deep.", "Flatten this one.")
        text = event.value if isinstance(event, events.ScalarEvent) else ""
        line = label.start_mark.line + 1
        self.file.places[keys] = Fault("", "", self.file.name, line, _dotted(keys), text)
        before = self.values
        self.values += 1
        if isinstance(event, events.AliasEvent):
            return self.alias(event)
        if self.values > MAX_VALUES:
            raise self.stop(event, f"A file may hold {MAX_VALUES} values.", "Split it.")
        if event.tag not in (None, "!"):
            self.file.report(keys, f"The tag {event.tag} has no meaning here.", "Remove it.")
        if isinstance(event, events.ScalarEvent):
            result = _scalar(text) if not event.style else text
        elif isinstance(event, events.SequenceStartEvent):
            result = self.sequence(event, keys)
        else:
            result = self.mapping(event, keys)
        if event.anchor:
            self.anchors[event.anchor] = result, self.values - before
        return result

    def alias(self, event: Any) -> Any:
        if event.anchor not in self.anchors:
            raise self.stop(event, f"There is no anchor &{event.anchor} above.", _QUOTE_IT)
        result, size = self.anchors[event.anchor]
        self.aliases += 1
        self.values += size
        if self.aliases > MAX_ALIASES or self.values > MAX_VALUES:
            limits = f"A file may use {MAX_ALIASES} aliases and expand to {MAX_VALUES} values."
            raise self.stop(event, limits, "Use fewer aliases.")
        return _copy(result)

    def sequence(self, start: Any, keys: Keys) -> list[Any]:
        items: list[Any] = []
        seen = []
        while not isinstance(event := next(self.events), events.SequenceEndEvent):
            items.append(self.value(event, (*keys, len(items)), event))
            seen.append(event)
        split = [_is_split_number(a, b) for a, b in pairwise(seen)]
        # [20,25,30] is a list of three; [0,8, 0,9] and [0,8,0,9] are lists of two decimals.
        if start.flow_style and any(split) and (not all(split) or items.count(0) > 1):
            self.file.report(keys, "This list seems to have decimal commas.", POINT_NOT_COMMA)
        return items

    def mapping(self, start: Any, keys: Keys) -> dict[str, Any]:
        fields: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        previous = None
        while not isinstance(label := next(self.events), events.MappingEndEvent):
            if not isinstance(label, events.ScalarEvent):
                raise self.stop(label, "A field's name is expected here.", _QUOTE_IT)
            key, event = label.value, next(self.events)
            earlier = self.file.places.get((*keys, key))
            value = self.value(event, (*keys, key), label)
            if key == "<<" and isinstance(value, dict):
                merged |= value
            elif start.flow_style and previous and value is None and not event.value:
                self.cut_by_comma(previous, label, (*keys, key))
            elif key in fields and earlier:
                message = f"{key} is repeated: it is also on line {earlier.line}."
                self.file.report((*keys, key), message, "Keep one, or rename the other.")
            else:
                fields[key] = value
            previous = event
        return merged | fields

    def cut_by_comma(self, previous: Any, label: Any, keys: Keys) -> None:
        whole = f"{getattr(previous, 'value', '…')},{label.value}"
        message, remedy = "Inside { }, a comma ends the value.", "Put the value in quotes."
        if _is_split_number(previous, label):
            message, remedy = "This number has a decimal comma.", POINT_NOT_COMMA
        place = self.file.fault(keys, message, remedy)
        self.file.faults.append(replace(place, field=_dotted(keys[:-1]), value=whole))


def _is_split_number(first: Any, second: Any) -> bool:
    return bool(
        re.search(r"(?<![.\d])\d+$", getattr(first, "value", ""))
        and getattr(second, "value", "")[:1].isdigit()
        and "." not in second.value
        and second.start_mark.index == first.end_mark.index + 1
    )


class _Decimal(float):
    """Where a text is wanted, as in `date: 1.10`, it is still as it was written."""

    def __init__(self, text: str) -> None:
        self.text = text

    def __str__(self) -> str:
        return self.text


def _scalar(text: str) -> Any:
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if _WHOLE.fullmatch(text):
        return int(text)
    return _Decimal(text) if _DECIMAL.fullmatch(text) else text


def _copy(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _copy(item) for key, item in value.items()}
    return [_copy(item) for item in value] if isinstance(value, list) else value
