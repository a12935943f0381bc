"""Numbers as labels."""

from functools import lru_cache

from stepmark.languages import decimal_mark
from stepmark.notation.layout import Digits, Line, Row, Scripts, Sign


@lru_cache(maxsize=2048)
def numeral(value: float, language: str, decimals: int | None = None) -> Line:
    """With so many decimals, or else with five figures at most and no trailing zeros."""
    sign: Line = (Sign("−"),) if value < 0 else ()
    size = abs(value)
    if decimals is None:
        mantissa, _, exponent = f"{size:.4e}".partition("e")
        mantissa = mantissa.rstrip("0").rstrip(".")
        if not -5 < int(exponent) < 6:
            factor = Digits(mantissa.replace(".", decimal_mark(language)))
            return (*sign, factor, Sign("·"), *power_of_ten(int(exponent)))
        decimals = max(0, len(mantissa.partition(".")[2]) - int(exponent))
    whole, point, rest = f"{size:,.{decimals}f}".partition(".")
    whole = whole.replace(",", "\u202f" if len(whole) > 5 else "")
    return (*sign, Digits(whole + (decimal_mark(language) if point else "") + rest))


def power_of_ten(exponent: int) -> Line:
    digits = Digits(str(abs(exponent)))
    return (Scripts(Digits("10"), above=Row((Sign("−"), digits)) if exponent < 0 else digits),)
