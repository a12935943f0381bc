"""Drawn variants as plain inputs and keys, shared by the library's tests."""

from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

import stepmark

EXAMPLES = Path(__file__).parents[2] / "examples"


@cache
def template(name):
    example = EXAMPLES / f"{name}.yaml"
    return stepmark.load_template(example if example.exists() else name)


def key_of(name, inputs):
    return {step.id: step.value for step in stepmark.solve(template(name), inputs).steps}


@cache
def variant(name, seed):
    """The inputs as attributes, and the key by step id."""
    inputs = stepmark.draw(template(name), seed)
    return SimpleNamespace(**inputs), key_of(name, inputs)


def variants(name, count):
    return [variant(name, seed) for seed in range(count)]


def assert_key(key, expected, rel=1e-6):
    close = {
        name: value if isinstance(value, str) else pytest.approx(value, rel=rel, abs=1e-9)
        for name, value in expected.items()
    }
    assert {name: key[name] for name in expected} == close


def yes_or_no(condition):
    return "yes" if condition else "no"
