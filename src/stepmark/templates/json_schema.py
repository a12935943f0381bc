"""JSON Schemas of template and exam files, for editors."""

from typing import Any

from stepmark.templates.exam import ExamSpec
from stepmark.templates.schema import TemplateSpec


def json_schema(kind: str) -> dict[str, Any]:
    schema: dict[str, Any] = _tidied(
        (ExamSpec if kind == "exam" else TemplateSpec).model_json_schema()
    )
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return dialect | schema | {"title": f"stepmark {kind}"}


def _tidied(part: Any) -> Any:
    """Without the titles that repeat field names, and with bounds under their standard names."""
    if isinstance(part, list):
        return [_tidied(item) for item in part]
    if not isinstance(part, dict):
        return part
    bounds = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum"}
    return {
        bounds.get(key, key): _tidied(value)
        for key, value in part.items()
        if not (key == "title" and isinstance(value, str))
    }
