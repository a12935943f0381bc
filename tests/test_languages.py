from importlib.resources import files
from string import Formatter

import pytest

from stepmark.languages import LANGUAGES, phrases

TOPICS = sorted(path.name[:-5] for path in (files("stepmark.languages") / "en").iterdir())


def blanks(language, topic):
    return {
        key: {name for _, name, _, _ in Formatter().parse(text) if name}
        for key, text in phrases(language, topic).items()
    }


@pytest.mark.parametrize("language", LANGUAGES[1:])
@pytest.mark.parametrize("topic", TOPICS)
def test_every_phrase_is_translated_with_the_same_blanks(language, topic):
    assert blanks(language, topic) == blanks("en", topic)
