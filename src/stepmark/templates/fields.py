"""The kinds of field that templates and exam files share, and how a file is checked."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from difflib import get_close_matches
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, WithJsonSchema

from stepmark.errors import suggest
from stepmark.languages import LANGUAGES
from stepmark.templates.yaml_file import POINT_NOT_COMMA, Keys, YamlFile

FORMAT = 1
ANY_LANGUAGE = "*"
_TEXT_OR_NUMBER = {"type": ["string", "number"]}


class Spec(BaseModel):
    """A part of a file, as written."""

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        defer_build=True,
    )


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str | int | float):
        return str(value)
    if value is None:
        raise ValueError("This is empty. Give it a value, or remove it.")
    raise ValueError("A single value is needed here. Put a text in quotes if it has { [ or “: ”.")


def _translated(value: Any) -> dict[str, str]:
    if not isinstance(value, dict):
        return {ANY_LANGUAGE: _text(value)}
    if not value:
        raise ValueError("This has no text. Write one, or remove the field.")
    for language in value:
        if language not in LANGUAGES:
            raise ValueError(
                f"{language} is not a language of stepmark. Use {' or '.join(LANGUAGES)}, "
                "or put the text in quotes if it holds “: ”."
            )
    return {language: _text(text) for language, text in value.items()}


def _number(value: Any) -> Any:
    if isinstance(value, str):
        if re.fullmatch(r"[-+]?[\d.]*\d,\d+([eE][-+]?\d+)?", value):
            raise ValueError(f"This number has a decimal comma. {POINT_NOT_COMMA}")
        with suppress(ValueError):
            value = float(value.replace("−", "-"))
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError("A number is needed here. Write it without a unit, as 1.5 or 2e6.")
    return value


def _share(value: Any) -> Any:
    if isinstance(value, str) and value.endswith("%"):
        return _number(value[:-1].strip()) / 100
    return _number(value)


def listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def _format(value: Any) -> Any:
    if (value := _number(value)) > FORMAT:
        raise ValueError(f"This stepmark reads format {FORMAT}. Upgrade it to open this file.")
    if value != FORMAT:
        raise ValueError(f"There is no such format. Write {FORMAT}.")
    return value


def one_or_many(item: dict[str, Any]) -> WithJsonSchema:
    return WithJsonSchema({"anyOf": [item, {"type": "array", "items": item}]})


Words = Annotated[str, BeforeValidator(_text), WithJsonSchema(_TEXT_OR_NUMBER)]
Formula = Annotated[
    str, BeforeValidator(_text), WithJsonSchema({"type": ["string", "number", "boolean"]})
]
Several = Annotated[list[Words], BeforeValidator(listed), one_or_many(_TEXT_OR_NUMBER)]
Real = Annotated[float, BeforeValidator(_number)]
Share = Annotated[float, BeforeValidator(_share), WithJsonSchema(_TEXT_OR_NUMBER)]
Flag = Annotated[bool, WithJsonSchema({"enum": [True, False, "yes", "no"]})]
Format = Annotated[int, BeforeValidator(_format)]
TRANSLATED_SCHEMA = {
    "anyOf": [
        _TEXT_OR_NUMBER,
        {
            "type": "object",
            "properties": dict.fromkeys(LANGUAGES, _TEXT_OR_NUMBER),
            "additionalProperties": False,
        },
    ]
}
Translated = Annotated[
    dict[str, str], BeforeValidator(_translated), WithJsonSchema(TRANSLATED_SCHEMA)
]

S = TypeVar("S", bound=Spec)

_NEEDED = {
    "dict_type": "Fields of the form name: value are needed here.",
    "model_type": "Fields of the form name: value are needed here.",
    "list_type": "A list is needed here.",
    "tuple_type": "A list is needed here.",
    "bool_type": "This is true or false.",
    "bool_parsing": "This is true or false.",
    "int_parsing": "A whole number is needed here.",
    "int_type": "A whole number is needed here.",
    "int_from_float": "A whole number is needed here.",
    "string_pattern_mismatch": "An id has up to 64 letters, digits, - and _.",
}


def validate(model: type[S], file: YamlFile, drop: Callable[[Keys], None]) -> S:
    """Check the file's data, going on past each fault so that later checks can add theirs.

    A misspelt field is read as the one that it resembles. For any other fault `drop` is given the
    keys, and removes the part that holds them, or raises.
    """
    while True:
        try:
            return model.model_validate(file.data)
        except ValidationError as failure:
            errors = failure.errors()
        unknown = [error["loc"] for error in errors if error["type"] == "extra_forbidden"]
        for keys in unknown:
            _mend_field(model, file, keys)
        if unknown:
            continue
        for error in errors:
            file.report(error["loc"], *_explain(error))
        for error in reversed(errors):
            drop(error["loc"])


def _explain(error: Any) -> tuple[str, str]:
    if error["type"] == "missing":
        return "This is missing.", "Add it."
    if error["type"] == "value_error":
        return str(error["ctx"]["error"]), ""
    if error["input"] is None:
        return "This is empty.", "Give it a value, or remove it."
    message = error["msg"].replace("Input should", "This should").replace("Tuple", "List")
    return _NEEDED.get(error["type"], message + "."), "Correct it."


def _mend_field(model: type[Spec], file: YamlFile, keys: Keys) -> None:
    parent, owner = file.data, model
    for key in keys[:-1]:
        # A lone value stands for a list of one.
        parent = parent if isinstance(key, int) and isinstance(parent, dict) else parent[key]
    skip = False
    for key in keys[:-1]:
        if not skip and isinstance(key, str):
            annotation = next(
                f.annotation for n, f in owner.model_fields.items() if key == (f.alias or n)
            )
            owner, skip = _model_in(annotation) or owner, str(annotation).startswith("dict")
        else:
            skip = False
    known = [f.alias or name for name, f in owner.model_fields.items()]
    name = str(keys[-1])
    file.report(keys, "There is no such field.", suggest(name, known))
    value = parent.pop(name)
    for match in get_close_matches(name.lower(), known, n=1):
        if parent.setdefault(match, value) is value and keys in file.places:
            file.places[(*keys[:-1], match)] = file.places[keys]


def _model_in(annotation: Any) -> type[Spec] | None:
    if isinstance(annotation, type) and issubclass(annotation, Spec):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)
