"""How pdflatex prints each letter beyond ASCII, with the fonts of a small TeX installation."""

import unicodedata
from functools import cache

_GREEK_NAMES = (
    "αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ϑvartheta ιiota κkappa "
    "λlambda μmu µmu νnu ξxi πpi ϖvarpi ρrho ϱvarrho σsigma ςvarsigma τtau υupsilon φvarphi ϕphi "
    "χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega"
)
GREEK = {entry[0]: entry[1:] for entry in _GREEK_NAMES.split()}
SIGNS = {
    "−": "-",
    "·": r"\cdot",
    "⋅": r"\cdot",
    "×": r"\times",
    "≠": r"\neq",
    "≤": r"\leq",
    "≥": r"\geq",
    "≈": r"\approx",
    "≡": r"\equiv",
    "∼": r"\sim",
    "∝": r"\propto",
    "≪": r"\ll",
    "≫": r"\gg",
    "±": r"\pm",
    "∓": r"\mp",
    "→": r"\rightarrow",
    "←": r"\leftarrow",
    "↔": r"\leftrightarrow",
    "⇒": r"\Rightarrow",
    "⇔": r"\Leftrightarrow",
    "∑": r"\sum",
    "∏": r"\prod",
    "∫": r"\int",
    "√": r"\surd",
    "∂": r"\partial",
    "∈": r"\in",
    "⊥": r"\perp",
    "∞": r"\infty",
    "…": r"\ldots",
    "ℓ": r"\ell",
    "∆": r"\Delta",
}

# Runs of letters in the order of a font's encoding: the font, the first slot, the letters.
_SLOTS = (
    ("T5", 26, "ỶỷỴỵĐ"),
    ("T5", 128, "ÀÁÃẢẠÂẦẤẪẨẬĂẰẮẴẲẶÈÉẼẺẸÊỀẾỄỂỆÌÍĨỈàáãảạâầấẫẩậăằắẵẳặèéẽẻẹêềếễểệìíĩỉ"),
    ("T5", 192, "ỊÒÓÕỎỌÔỒỐỖỔỘƠỜỚỠỞỢÙÚŨỦỤƯỪỨỮỬỰỲÝỸịòóõỏọôồốỗổộơờớỡởợùúũủụưừứữửựỳýỹ"),
    ("TS1", 132, "†‡‖‰•℃"),
    ("TS1", 151, "™"),
    ("TS1", 155, "№"),
    ("TS1", 162, "¢£¤¥¦§¨©ª"),
    ("TS1", 172, "¬"),
    ("TS1", 174, "®¯°±"),
    ("TS1", 180, "´µ¶·"),
    ("TS1", 186, "º"),
    ("TS1", 188, "¼½¾€"),
    ("TS1", 214, "×"),
    ("TS1", 246, "÷"),
    ("T1", 13, "‚‹›“”„«»–—"),
    ("T1", 25, "ı"),
    ("T1", 39, "’"),
    ("T1", 96, "‘"),
    ("T1", 128, "ĂĄĆČĎĚĘĞĹĽŁŃŇŊŐŔŘŚŠŞŤŢŰŮŸŹŽŻĲİđ§ăąćčďěęğĺľłńňŋőŕřśšşťţűůÿźžżĳ¡¿£"),
    ("T1", 192, "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖŒØÙÚÛÜÝÞ"),
    ("T1", 224, "àáâãäåæçèéêëìíîïðñòóôõöœøùúûüýþß"),
)
_BY_SLOT = {
    letter: rf"\symbol{{{slot}}}" if font == "T1" else rf"\fromfont{{{font}}}{{{slot}}}"
    for font, first, letters in _SLOTS
    for slot, letter in enumerate(letters, first)
}
_UPRIGHT_GREEK = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ      αβχδεϕγηιφκλμνοπθρστυϖωξψζ"
_DRAWN = {
    **{letter: rf"\ensuremath{{{{{code}}}}}" for letter, code in SIGNS.items()},
    **{x: rf"\ensuremath{{\{GREEK[x]}}}" for x in "ϵϱ"},
    **{x: rf"\fromfamily{{psy}}{{{n}}}" for n, x in enumerate(_UPRIGHT_GREEK, 65) if x != " "},
    **{x: rf"\ensuremath{{\{GREEK[x]}}}" for x in "ΓΔΘΛΞΠΣΥΦΨΩ"},
    **{x: rf"\textsuperscript{{{y}}}" for x, y in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺ⁿ", "0123456789+n", strict=True)},
    **{x: rf"\textsubscript{{{n}}}" for n, x in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    "⁻": r"\ensuremath{^-}",
    "μ": _BY_SLOT["µ"],
    "′": r"\ensuremath{'}",
    "″": r"\ensuremath{''}",
    "…": r"\textellipsis",
    "‐": "-",
    "‑": r"\mbox{-}",
    "ʼ": r"\symbol{39}",
    "ʻ": r"\symbol{96}",
    "⌀": _BY_SLOT["Ø"],
    "✓": r"\fromfamily{pzd}{51}",
    "✗": r"\fromfamily{pzd}{55}",
}
_SPACES = {"\u00a0": r"\nobreakspace", "\u202f": r"\,"}
_ABOVE = {
    x: n for n, x in enumerate("\u0300\u0301\u0302\u0303\u0308\u030b\u030a\u030c\u0306\u0304\u0307")
}
_BELOW = {
    "\u0323": r"\markbelow{0.45ex}{.}",
    "\u0326": r"\markbelow{0.5ex}{\scalebox{0.8}{,}}",
    "\u0327": r"\markbelow{0ex}{\symbol{11}}",
    "\u0328": r"\markbelow{0ex}{\symbol{12}}",
    "\u0331": r"\markbelow{1.7ex}{\symbol{9}}",
}


@cache
def definition(letter: str) -> str | None:
    """LaTeX that prints `letter` so that it is also copied as itself, if the fonts allow."""
    if code := _BY_SLOT.get(letter) or _SPACES.get(letter):
        return code
    code = _drawn(letter)
    return code and rf"\standsfor{{{letter.encode('utf-16-be').hex().upper()}}}{{{code}}}"


def has_letter(letter: str) -> bool:
    return definition(letter) is not None


def _drawn(letter: str) -> str | None:
    if letter.isascii():
        return letter if letter.isalpha() else None
    if code := _BY_SLOT.get(letter) or _DRAWN.get(letter):
        return code
    if letter in _ABOVE:  # An accent that Unicode cannot join to the letter before it.
        return rf"\llap{{\symbol{{{_ABOVE[letter]}}}}}"
    parts = unicodedata.normalize("NFD", letter)
    base, accent = unicodedata.normalize("NFC", parts[:-1]), parts[-1]
    if len(base) != 1 or not (code := _drawn(base)):
        return None
    if accent in _ABOVE:
        dotless = _BY_SLOT["ı"] if base == "i" else code
        return rf"\markabove{{{_ABOVE[accent]}}}{{{dotless}}}"
    if accent == "\u0327" and base in "GKLNRklnr":  # Latvian prints these with a comma.
        accent = "\u0326"
    return f"{_BELOW[accent]}{{{code}}}" if accent in _BELOW else None
