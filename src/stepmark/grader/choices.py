"""Read the answer to a choice, in any of the template's languages."""

import re
import unicodedata
from functools import lru_cache

from stepmark.languages import LANGUAGES, say
from stepmark.notation.reading import MAX_ANSWER_LENGTH
from stepmark.templates.model import Step


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.casefold())
    return " ".join(re.sub(r"[^\w<>=+≤≥]|_", " ", re.sub(r"[\u0300-\u036f]", "", letters)).split())


@lru_cache(maxsize=1024)
def _spellings(step: Step) -> dict[str, str]:
    found = {}
    if step.quantity.kind == "truth":
        for language in LANGUAGES:
            for option in ("yes", "no"):
                words = say(language, f"marking.{option}_words").split(",")
                found.update(dict.fromkeys(map(_plain, words), option))
    for option, label in step.option_labels.items():
        found.update(dict.fromkeys(map(_plain, label.texts.values()), option))
    return found | {_plain(option): option for option in step.quantity.options}


def read_choice(answer: object, step: Step) -> str | None:
    """The option that is meant, as in `yes`, `Sì.` or `no, it fails`; None if that is unclear."""
    text = str(answer)
    if text in step.quantity.options:
        return text
    if len(text) > MAX_ANSWER_LENGTH:
        return None
    spellings = _spellings(step)
    if (whole := _plain(text)) in spellings:
        return spellings[whole] if whole else None
    meant = {spellings.get(_plain(part)) for part in re.split(r"[,;:()]", text) if _plain(part)}
    return meant.pop() if len(meant) == 1 else None
