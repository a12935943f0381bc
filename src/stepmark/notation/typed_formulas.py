"""Read a formula as a student types it: `32 M/(π d³)`, `sqrt(2gh)`, `σ = 1,5 F/A`."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from itertools import accumulate

from stepmark.notation.functions import FUNCTIONS, constant_value
from stepmark.notation.grammar import parse
from stepmark.notation.reading import MAX_ANSWER_LENGTH, Unreadable
from stepmark.notation.scope import Quantity, Scope
from stepmark.notation.symbols import GREEK
from stepmark.notation.tree import FormulaError, Node, names, substitute, walk

MAX_BRACKETS = 30

_CALLS = {name: name for name in (*FUNCTIONS, "sqrt", "abs", "min", "max")} | {
    **{"√": "sqrt", "radq": "sqrt", "sen": "sin", "tg": "tan", "arctg": "atan", "lg": "log10"},
    **{f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan")},
}
_SIGNS = str.maketrans("−–—·⋅∙×∗÷:⁄[]{}′’", "---*****///()()''")
_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+")
_TOKEN = re.compile(
    r"(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<word>[^\W\d][\w']*|√)|(?P<sign>\*\*|[-+*/^(),])|(?P<other>\S)"
)
_GREEK_NAMES = re.compile("|".join(sorted(GREEK, key=len, reverse=True)))
_JUXTAPOSED = "·"


class _Refused(Exception):
    def __init__(self, reason: str, **values: object) -> None:
        self.unreadable = Unreadable(f"marking.{reason}", values)


def read_formula(text: str, allowed: list[Quantity], log: str) -> list[Node] | Unreadable:
    """Its tree; or two, where `a/b c` may mean `(a/b) c` or `a/(b c)`.

    `log` is the function that a plain `log` stands for.
    """
    if len(text) > MAX_ANSWER_LENGTH:
        return Unreadable("reading.too_long", {"limit": MAX_ANSWER_LENGTH})
    try:
        tokens = _with_brackets(
            _with_products(_powers_last(list(_tokens(_tidy(text), allowed, log))))
        )
        readings = dict.fromkeys(
            " ".join(t).replace(_JUXTAPOSED, "*") for t in (tokens, _tight(tokens))
        )
        return [_tree(reading, allowed) for reading in readings]
    except _Refused as refused:
        return refused.unreadable


def _tidy(text: str) -> str:
    text = _RAISED.sub(lambda raised: f"^({raised[0]})", text)
    text = re.sub(r"_[{(]([\w, ]+)[})]", lambda m: "_" + re.sub("[, ]", "", m[1]), text)
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    sides = text.split("=")
    # In `H = v^2/(2g) = 23.86 m` the formula is the last side that is more than a value.
    formulas = [
        side for side in sides[1:] if not re.fullmatch(r"[-\d\s.,]+( [^\W\d]\S*)?\s*", side)
    ]
    text = (formulas or sides)[-1]
    text = re.sub(r"[\u200b-\u200f\ufeff]", "", text).strip().rstrip(".;")
    if not re.search(r"m(in|ax)", text) or ";" in text:
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    if max(accumulate((c == "(") - (c == ")") for c in text), default=0) > MAX_BRACKETS:
        raise _Refused("too_deep", limit=MAX_BRACKETS)
    return re.sub(r"\|([^|]+)\|", r" abs(\1)", text.replace(";", ","))


def _spelling(word: str) -> str:
    """One form for `sigma_a`, `σa` and `σ_a`."""
    word = unicodedata.normalize("NFKC", word).replace("_prime", "'")
    return re.sub(r"[_, {}]", "", _GREEK_NAMES.sub(lambda name: GREEK[name[0]], word))


def _words(allowed: list[Quantity], log: str) -> dict[str, str]:
    words = {_spelling(name): f"{call}(" for name, call in (_CALLS | {"log": log}).items()}
    words |= {"π": "pi", "Π": "pi", "PI": "pi", "e": "euler"}
    for field in ("symbol", "name"):
        words |= {_spelling(getattr(q, field)): f"v{n}" for n, q in enumerate(allowed)}
    return words


def _tokens(text: str, allowed: list[Quantity], log: str) -> Iterator[str]:
    words = _words(allowed, log)
    exact = {quantity.name: f"v{n}" for n, quantity in enumerate(allowed)}
    for match in _TOKEN.finditer(text):
        if match["other"]:
            raise _Refused("not_a_formula")
        if not match["word"]:
            yield "^" if match[0] == "**" else match[0]
        elif match[0] in exact:
            yield exact[match[0]]
        elif parts := _split(_spelling(match[0]), words):
            yield from parts
        else:
            symbols = ", ".join(quantity.name for quantity in allowed)
            raise _Refused("unknown_symbol", written=match[0][:40], symbols=symbols)


def _split(word: str, words: Mapping[str, str]) -> list[str] | None:
    """A run of letters such as `πd` or `2gh` as known words, the longest first."""
    tails: dict[int, list[str]] = {len(word): []}
    for start in range(len(word) - 1, -1, -1):
        for end in sorted(tails, reverse=True):
            piece = word[start:end]
            is_argument = piece.isdecimal() and words.get(word[:start], "").endswith("(")
            if piece in words or is_argument:
                tails[start] = [words.get(piece, piece), *tails[end]]
                break
    if 0 in tails:
        return tails[0]
    alike = {token for known, token in words.items() if known.casefold() == word.casefold()}
    return [alike.pop()] if len(alike) == 1 else None


def _powers_last(tokens: list[str]) -> list[str]:
    """`sin²θ` as `(sin θ)²`. Other powers, such as `sin⁻¹`, may mean something else."""
    text = re.sub(r"(\w\() \^ \( ([234]) \)", r"\1 ^ \2", " ".join(tokens))
    tokens = text.split()
    for position in range(len(tokens) - 4, -1, -1):
        call, caret, power, *rest = tokens[position:]
        if _is_call(call) and caret == "^" and power in ("2", "3", "4"):
            depths = accumulate((token == "(") - (token == ")") for token in rest)
            end = next((n for n, depth in enumerate(depths, 1) if not depth), len(rest))
            end += rest[0].isdecimal() and len(rest) > 1 and _is_operand(rest[1])
            tokens[position:] = ["(", call, *rest[:end], ")", "^", power, *rest[end:]]
    return tokens


def _is_operand(token: str) -> bool:
    return token[-1] != "(" and (token[0].isalnum() or token[0] == ".")


def _with_products(tokens: list[str]) -> list[str]:
    result: list[str] = []
    for token in tokens:
        last = result[-1] if result else "("
        if (last == ")" or _is_operand(last)) and (token[-1] == "(" or _is_operand(token)):
            if token[0] in "0123456789." and last[0] in "0123456789.":
                raise _Refused("not_a_formula")
            result.append(_JUXTAPOSED)
        result.append(token)
    return result


def _end_of_run(tokens: list[str], start: int, through_products: bool) -> int:
    """Where the factor at `start` ends, or the factors that stand side by side with it."""
    depth = 0
    for position in range(start, len(tokens)):
        token = tokens[position]
        follows_sign = position == start or tokens[position - 1] == "^"
        if depth == 0:
            if token in (")", ",", "*", "/") or (token in ("+", "-") and not follows_sign):
                return position
            if token == _JUXTAPOSED and (not through_products or _is_call(tokens[position + 1])):
                return position
        depth += (token == "(") - (token == ")")
    return len(tokens)


def _is_call(token: str) -> bool:
    return len(token) > 1 and token[-1] == "("


def _with_brackets(tokens: list[str]) -> list[str]:
    """`sin 2x` as `sin(2x)` and `√3 x` as `√(3) x`."""
    tokens = list(tokens)
    for position in range(len(tokens) - 1, -1, -1):
        if _is_call(call := tokens[position]) and tokens[position + 1 : position + 2] != ["("]:
            end = _end_of_run(tokens, position + 1, through_products=call != "sqrt(")
            tokens[position + 1 : end] = ["(", *tokens[position + 1 : end], ")"]
    return [token[:-1] if _is_call(token) else token for token in tokens]


def _tight(tokens: list[str]) -> list[str]:
    """With the factors that stand side by side after a `/` all below the line."""
    tokens = list(tokens)
    for position in range(len(tokens) - 1, -1, -1):
        if tokens[position] == "/":
            end = _end_of_run(tokens, position + 1, through_products=True)
            if end != _end_of_run(tokens, position + 1, through_products=False):
                tokens[position + 1 : end] = ["(", *tokens[position + 1 : end], ")"]
    return tokens


def _tree(text: str, allowed: list[Quantity]) -> Node:
    scope = Scope({quantity.name: quantity for quantity in allowed})
    meanings = {f"v{n}": parse(quantity.name) for n, quantity in enumerate(allowed)}
    try:
        tree = scope.resolve(substitute(parse(text), meanings | {"euler": parse("exp(1)")}))
    except FormulaError:
        raise _Refused("not_a_formula") from None
    if any(not names(part) and constant_value(part) is None for part in walk(tree)):
        raise _Refused("no_value")
    return tree
