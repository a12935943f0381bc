"""The words that students and documents see: a folder for each language, a file for each topic."""

import tomllib
from functools import cache
from importlib.resources import files

LANGUAGES = ("en", "it")
_DECIMAL_COMMA = {"it"}


def decimal_mark(language: str) -> str:
    return "," if language in _DECIMAL_COMMA else "."


@cache
def phrases(language: str, topic: str) -> dict[str, str]:
    return tomllib.loads((files(__name__) / language / f"{topic}.toml").read_text("utf-8"))


def say(language: str, phrase: str, /, **values: object) -> str:
    """Fill in a phrase named `topic.key`, such as `say("it", "marking.blank")`."""
    topic, _, key = phrase.partition(".")
    return phrases(language, topic)[key].format_map(values)
