"""The names of single units: what each measures and how people spell it.

Only the names listed here exist. Pint's own list would read `Nm` as a yarn count and `kn` as knots.
"""

from __future__ import annotations

import math
import re
from fractions import Fraction
from functools import cache
from typing import Any

Dimension = tuple[tuple[str, Fraction], ...]
Terms = tuple[tuple[str, Fraction], ...]
"""A product of unit symbols, each with its exponent."""

_PREFIXES = {"f": -15, "p": -12, "n": -9, "µ": -6, "m": -3, "c": -2, "d": -1}
_PREFIXES |= {"da": 1, "h": 2, "k": 3, "M": 6, "G": 9, "T": 12}
_PREFIX_WORDS = {"pico": "p", "nano": "n", "micro": "µ", "milli": "m", "centi": "c", "deci": "d"}
_PREFIX_WORDS |= {"deca": "da", "hecto": "h", "kilo": "k", "chilo": "k", "mega": "M", "giga": "G"}

CURRENCIES = {"EUR": "€", "USD": "$", "GBP": "£", "JPY": "¥", "INR": "₹"}
CURRENCIES |= {code: code for code in ("CHF", "CNY", "CAD", "AUD", "SEK", "NOK", "DKK", "PLN")}
CURRENCIES |= {code: code for code in ("NZD", "CZK", "BRL", "MXN", "ZAR", "KRW")}
COUNTS = ("cycles", "reversals", "rev", "repetitions", "blocks", "times", "pieces", "teeth")
RATIOS = {"%": 1e-2, "‰": 1e-3, "ppm": 1e-6, "ppb": 1e-9, "µε": 1e-6, "mε": 1e-3, "ε": 1.0}

# Everyday units, as a factor and exponents of the base dimensions. Most templates use no others,
# and so start without the half second that Pint takes to load.
_BASES = ("mass", "length", "time", "current", "temperature", "substance")
_EVERYDAY: dict[str, tuple[float, tuple[int, ...]]] = {
    "g": (1e-3, (1,)),
    "m": (1, (0, 1)),
    "s": (1, (0, 0, 1)),
    "min": (60, (0, 0, 1)),
    "h": (3600, (0, 0, 1)),
    "Hz": (1, (0, 0, -1)),
    "rpm": (1 / 60, (0, 0, -1)),
    "N": (1, (1, 1, -2)),
    "Pa": (1, (1, -1, -2)),
    "J": (1, (1, 2, -2)),
    "W": (1, (1, 2, -3)),
    "A": (1, (0, 0, 0, 1)),
    "V": (1, (1, 2, -3, -1)),
    "Ω": (1, (1, 2, -3, -2)),
    "K": (1, (0, 0, 0, 0, 1)),
    "°C": (1, (0, 0, 0, 0, 1)),
    "°F": (5 / 9, (0, 0, 0, 0, 1)),
    "mol": (1, (0, 0, 0, 0, 0, 1)),
    "rad": (1, ()),
    "°": (math.pi / 180, ()),
    **dict.fromkeys(COUNTS, (1, ())),
    **{ratio: (factor, ()) for ratio, factor in RATIOS.items()},
}

# Each row: the symbol; its name in Pint (unless it is above); its prefixes; its other spellings.
_TABLE = """
m ; ; f p n µ m c d k ; metre metres meter meters metro metri
g ; ; n µ m h k M ; gram grams grammo grammi
s ; ; f p n µ m ; sec secs second seconds secondo secondi
min ; ; ; mins minute minutes minuto minuti
h ; ; ; hr hrs hour hours ora ore
days ; day ; ; d day giorno giorni gg
weeks ; week ; ; week settimana settimane
months ; month ; ; month mese mesi
years ; year ; ; yr yrs year anno anni
Hz ; ; m k M G T ; hertz
rpm ; ; ;
N ; ; n µ m da k M G ; newton newtons
Pa ; ; µ m h k M G T ; pascal pascals
J ; ; p n µ m k M G T ; joule joules
W ; ; p n µ m k M G T ; watt watts
A ; ; p n µ m k ; amp amps ampere amperes
V ; ; n µ m k M ; volt volts
Ω ; ; µ m k M G ; ohm ohms Ohm
K ; ; m ; kelvin °K
°C ; ; ; degC celsius
°F ; ; ; degF fahrenheit
mol ; ; p n µ m k ; mole moles moli
rad ; ; µ m ; radian radians radiante radianti
° ; ; ; deg degree degrees grado gradi
arcmin ; arcminute ; ;
arcsec ; arcsecond ; ;
sr ; steradian ; ;
C ; coulomb ; p n µ m k ; coulomb coulombs
F ; farad ; f p n µ m ; farad farads
H ; henry ; n µ m ; henry
S ; siemens ; n µ m k M ; siemens
T ; tesla ; n µ m ; tesla
Wb ; weber ; µ m ; weber
VA ; volt_ampere ; k M ;
var ; volt_ampere ; k M ; VAr VAR
Wh ; watt_hour ; m k M G T ;
Ah ; ampere_hour ; m ;
eV ; electron_volt ; m k M G T ;
cal ; calorie ; k M ; calorie calories
Btu ; Btu ; k ; BTU
erg ; erg ; ;
hp ; horsepower ; ; horsepower
CV ; metric_horsepower ; ;
L ; liter ; n µ m c d h ; l litre litres liter liters litro litri
gal ; gallon ; ; gallon gallons
ha ; hectare ; ; hectare hectares ettaro ettari
acre ; acre ; ; acres
t ; metric_ton ; k M G ; tonne tonnes tonnellata tonnellate
Da ; dalton ; k ; amu dalton
M ; molar ; n µ m ; molar
bar ; bar ; m k ;
atm ; atmosphere ; ;
Torr ; torr ; m ; torr
mmHg ; mmHg ; ;
psi ; psi ; k M ;
ksi ; ksi ; ;
kgf ; force_kilogram ; ; kp
tf ; force_metric_ton ; ;
lbf ; force_pound ; ;
kip ; kip ; ; kips
dyn ; dyne ; ; dyne
lb ; pound ; ; lbs lbm pound pounds
oz ; ounce ; ; ounce ounces
slug ; slug ; ; slugs
in ; inch ; µ ; inch inches pollice pollici
ft ; foot ; ; foot feet
yd ; yard ; ; yard yards
mi ; mile ; ; mile miles
nmi ; nautical_mile ; ;
Å ; angstrom ; ; angstrom
au ; astronomical_unit ; ; AU
ly ; light_year ; ;
parsec ; parsec ; ; parsecs
mph ; mile_per_hour ; ;
knot ; knot ; ; knots
P ; poise ; c ; poise
St ; stokes ; c ; stokes
cd ; candela ; m ; candela
lm ; lumen ; ; lumen
lx ; lux ; ; lux
Bq ; becquerel ; k M G ; becquerel
Gy ; gray ; µ m ; gray
Sv ; sievert ; µ m ; sievert
bit ; ; k M G T ; bits
B ; ; k M G T ; byte bytes
dB ; ; ; decibel decibels
cycles ; ; k M ; cycle cyc ciclo cicli
reversals ; ; ; reversal inversione inversioni alternanza alternanze semiciclo semicicli
rev ; ; M ; revs revolution revolutions turn turns giro giri
repetitions ; ; ; repetition repeats reps ripetizione ripetizioni
blocks ; ; ; block blocco blocchi
times ; ; ; volta volte
pieces ; ; ; piece pcs items item units unit pezzo pezzi unità
teeth ; ; ; tooth dente denti
% ; ; ; percent percento pct
‰ ; ; ; permille
µε ; ; ; microstrain microstrains µstrain ustrain uε ue µe microepsilon
mε ; ; ; millistrain
ε ; ; ; strain
ppm ; ; ;
ppb ; ; ;
EUR ; ; k M ; € euro euros
USD ; ; k M ; $ dollar dollars dollaro dollari
GBP ; ; k M ; £ sterlina sterline
JPY ; ; ; ¥ yen
INR ; ; ; ₹ rupee rupees
"""
_ROWS = [[cell.split() for cell in line.split(";")] for line in _TABLE.strip().splitlines()]
_PINT_NAMES = {symbol: name[0] for (symbol,), name, _, _ in _ROWS if name}
_OWN_DIMENSION = {"bit": (1, "bit"), "B": (8, "bit"), "dB": (1, "dB")}
_OWN_DIMENSION |= {code: (1, code) for code in CURRENCIES}

PREFIXED = {p + symbol: (p, symbol) for (symbol,), _, prefixes, _ in _ROWS for p in prefixes}

# Products that people write with nothing between the factors: `kNm`, `kgm`, `Pas`, `kgK`.
_GLUED = (
    ("mN N daN kN MN kgf tf kg g Ω", "mm cm m"),
    ("lbf kip", "in ft"),
    ("in ft", "lbf kip"),
    ("N kN Pa mPa J V", "s"),
    ("kg g mol kmol", "K °C"),
    ("m", "°C"),
)


@cache
def _spellings() -> dict[str, tuple[str, ...]]:
    names: dict[str, tuple[str, ...]] = {code: (code,) for code in CURRENCIES}
    names |= {a + b: (a, b) for left, right in _GLUED for a in left.split() for b in right.split()}
    for (symbol,), _, prefixes, others in _ROWS:
        for name in (symbol, *others):
            names[name] = (symbol,)
            names |= {prefix + name: (prefix + symbol,) for prefix in prefixes}
            if "µ" in prefixes:
                names["u" + name] = ("µ" + symbol,)
        for word, prefix in _PREFIX_WORDS.items():
            if prefix in prefixes:
                names |= {word + name: (prefix + symbol,) for name in others if len(name) > 2}
    return names | dict.fromkeys(("micron", "microns"), ("µm",))


@cache
def _spellings_in_any_case() -> dict[str, list[tuple[str, ...]]]:
    folded: dict[str, list[tuple[str, ...]]] = {}
    for name, symbols in _spellings().items():
        found = folded.setdefault(name.lower(), [])
        if symbols not in found:
            found.append(symbols)
    return folded


def look_up(name: str, *, any_case: bool = False) -> list[tuple[str, ...]]:
    """What a name may stand for: each meaning is a product of symbols, such as `("kN", "m")`."""
    if any_case:
        return _spellings_in_any_case().get(name.lower(), [])
    return [_spellings()[name]] if name in _spellings() else []


def unprefixed(symbol: str) -> str:
    return PREFIXED[symbol][1] if symbol in PREFIXED else symbol


@cache
def measure(symbol: str) -> tuple[float, Dimension]:
    """A symbol's factor to coherent SI, and its dimension."""
    if symbol in PREFIXED:
        prefix, plain = PREFIXED[symbol]
        factor, dimension = measure(plain)
        return factor * 10.0 ** _PREFIXES[prefix], dimension
    if symbol in _OWN_DIMENSION:
        factor, base = _OWN_DIMENSION[symbol]
        return factor, ((base, Fraction(1)),)
    if symbol in _EVERYDAY:
        factor, powers = _EVERYDAY[symbol]
        return factor, tuple((b, Fraction(p)) for b, p in zip(_BASES, powers, strict=False) if p)
    quantity = _registry().Quantity(1.0, _PINT_NAMES[symbol]).to_base_units()
    bases = quantity.dimensionality.items()
    return float(quantity.magnitude), tuple((re.sub(r"\W", "", b), Fraction(p)) for b, p in bases)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()
