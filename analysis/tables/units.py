"""This module recognises units as headers and users write them, and converts between them."""

import math
import re
from dataclasses import dataclass
from typing import TypeVar

from analysis.arrays import Array
from analysis.tables.text import plain

Amount = TypeVar("Amount", float, Array)
_GRAVITY = 9.80665
_POUND_FORCE = 0.45359237 * _GRAVITY

# Each kind of quantity: the spellings of a unit, as `_key` leaves them, and its size.
_SIZES: dict[str, dict[str, float]] = {
    "length": {
        "m metro metros metre metres meter meters masl msnm": 1,
        "mm": 1e-3,
        "cm": 1e-2,
        "km": 1e3,
        "ft feet foot pes": 0.3048,
        "usft ftus sft": 1200 / 3937,
        "yd yards": 0.9144,
        "in inch inches pol polegadas": 0.0254,
        "mi miles": 1609.344,
    },
    "area": {"m2": 1, "cm2": 1e-4, "mm2": 1e-6, "in2 pol2": 0.0254**2, "ft2": 0.3048**2},
    "force": {
        "n": 1,
        "dan": 10,
        "kn": 1e3,
        "mn": 1e6,
        "kgf kg": _GRAVITY,
        "tf t tonf": 1e3 * _GRAVITY,
        "lbf lb lbs": _POUND_FORCE,
        "kip kips": 1e3 * _POUND_FORCE,
    },
    "force per length": {
        "n/m": 1,
        "dan/m": 10,
        "kn/m": 1e3,
        "kgf/m kg/m": _GRAVITY,
        "kgf/km kg/km": _GRAVITY / 1e3,
        "lb/ft lbf/ft lbs/ft": _POUND_FORCE / 0.3048,
        "lb/kft lb/1000ft lbs/kft lbs/1000ft": _POUND_FORCE / 304.8,
    },
    "pressure": {
        "pa n/m2 pascal pascals": 1,
        "hpa mb mbar millibar millibars hectopascal hectopascals": 100,
        "kpa kn/m2": 1e3,
        "mpa n/mm2": 1e6,
        "gpa": 1e9,
        "bar": 1e5,
        "kn/cm2 dan/mm2": 1e7,
        "kgf/m2": _GRAVITY,
        "tf/m2": 1e3 * _GRAVITY,
        "kgf/cm2 kg/cm2": 1e4 * _GRAVITY,
        "kgf/mm2": 1e6 * _GRAVITY,
        "psi": _POUND_FORCE / 0.0254**2,
        "ksi": 1e3 * _POUND_FORCE / 0.0254**2,
        "inhg": 3386.389,
        "mmhg": 133.3224,
    },
    "speed": {
        "m/s ms ms-1 mps m/sec m/seg meters/second metres/second meter/second metre/second meters/sec": 1,
        "km/h kmh kph kmph km/hr kmh-1": 1 / 3.6,
        "kt kts kn knot knots nos": 1852 / 3600,
        "mph mp/h mi/h miles/hour miles/hr": 0.44704,
        "ft/s": 0.3048,
    },
    "angle": {
        "° deg degree degrees grau graus gr °(gr) degt 0-360 0-360° grados degres graden grad": 1,
        "rad radians": 180 / math.pi,
    },
    "share": {"% pct percent percents %rh": 0.01, "pu - fraction": 1},
    "voltage": {"v": 1, "kv": 1e3},
    "current": {"a amp amps ampere amperes": 1, "ka": 1e3},
    "apparent power": {"mva": 1, "kva": 1e-3},
    "active power": {"mw": 1, "kw": 1e-3},
    "reactive power": {"mvar mvars mvr": 1, "kvar": 1e-3},
    "resistance": {"ω ohm ohms": 1, "kω kohm": 1e3},
    "resistance per length": {
        "ω/km ohm/km ohms/km": 1,
        "ω/m ohm/m": 1e3,
        "ω/mi ohm/mi ohm/mile": 1 / 1.609344,
        "ω/kft ohm/kft ω/1000ft ohm/1000ft": 1 / 0.3048,
    },
    "irradiance": {
        "w/m2 w/sqm wm2 wm-2 watts/m2 watt/m2 watts/meter2": 1,
        "kw/m2": 1e3,
        "kj/m2/h kj/m2h kj/h/m2": 1 / 3.6,
        "mj/m2/h mj/m2h mj/h/m2": 1e3 / 3.6,
    },
    "irradiation": {
        "j/m2 jm-2": 1,
        "kj/m2 kjm2 kjm-2": 1e3,
        "mj/m2 mjm-2": 1e6,
        "wh/m2 whm-2": 3600,
        "kwh/m2": 3.6e6,
        "j/cm2": 1e4,
    },
}
_TEMPERATURES = {
    "°c c degc celsius celcius centigrade °celsius oc grausc": (1, 0),
    "°f f degf fahrenheit": (5 / 9, -160 / 9),
    "k kelvin": (1, -273.15),
}
_MULTIPLIERS = {
    re.compile(rf"(?:{words})(?: (?:of|de|an?)\b)* ?(?=[^\d.,])(.+)"): factor
    for words, factor in {
        r"0[.,]1|1/10|tenths?|decimos?": 0.1,
        r"0[.,]01|1/100|hundredths?|centesimos?": 0.01,
        r"10['’]?s|tens|dezenas": 10.0,
    }.items()
}
# What may scale a value. `x10` says neither which way nor whether it was done, so it is never read.
_SCALING = re.compile(
    r"\b(tenths?|tens|hundredths?|thousands?|decimos?|dezenas?|centesimos?|zehntel|dixiemes?|deci(?!mal)\w*|scaled?)\b"
    r"|(?<!ma)[x×*/÷] ?10+(?![\d.,])|\b10+ ?[x×*]|\b10['’]?s\b|(?<![\d.,])0[.,]0*1(?!\d)|\b1e[-+]?\d|\b10\^"
)
_BRACKETED = re.compile(r"(.*?)\s*[(\[]((?:[^()\[\]]|\([^()]*\))*)[)\]][\s*:.]*")
_LONGEST_HEADER = 200


@dataclass(frozen=True)
class Conversion:
    """A conversion multiplies an amount by `factor`, and then adds `shift`."""

    factor: float = 1.0
    shift: float = 0.0

    def __call__(self, amount: Amount) -> Amount:
        return amount * self.factor + self.shift


_UNITS = {
    kind: {spelling: Conversion(size) for spellings, size in sizes.items() for spelling in spellings.split()}
    for kind, sizes in _SIZES.items()
} | {"temperature": {word: Conversion(*scale) for words, scale in _TEMPERATURES.items() for word in words.split()}}


def conversion(unit: str, to: str) -> Conversion | None:
    """Return the conversion between two units, or None unless both are known units of the same quantity.

    The other unit settles an ambiguous spelling: `kn` means kilonewtons beside a force, and knots beside a speed.
    """
    if _key(unit) == _key(to):
        return Conversion()
    factor, unit = split_multiplier(unit)
    unit = _key(unit)
    to = _key(to)
    for units in _UNITS.values():
        if (source := units.get(unit)) and (target := units.get(to)):
            return Conversion(factor * source.factor / target.factor, (source.shift - target.shift) / target.factor)
    return None


def for_difference(convert: Conversion) -> Conversion:
    """Return the conversion for a difference between two values, to which the offset between scales does not apply."""
    return Conversion(convert.factor)


def is_unit(text: str) -> bool:
    """Return whether the text is a known unit, with or without a multiplier."""
    key = _key(split_multiplier(text)[1])
    return any(key in units for units in _UNITS.values())


def split_multiplier(unit: str) -> tuple[float, str]:
    """Split a unit such as `0.1 m/s` or `tens of degrees` into a factor and a bare unit."""
    text = plain(unit)
    splits = ((factor, match[1]) for pattern, factor in _MULTIPLIERS.items() if (match := pattern.fullmatch(text)))
    return next(splits, (1.0, unit))


def hints_at_scale(text: str) -> bool:
    """Return whether the text suggests that values are scaled, as `x10` or `tenths` does."""
    return bool(_SCALING.search(plain(text)))


def split_unit(header: str) -> tuple[str, str]:
    """Return the plain name and the unit of a header such as `Span (ft)`, `Span, ft`, `span_ft` or `Vão em m`."""
    text = plain(header[:_LONGEST_HEADER])
    if bracketed := _BRACKETED.fullmatch(text):
        return bracketed[1], re.sub(r"^(in|em) (?=\S)", "", bracketed[2].strip())
    words = text.replace("°", " °").replace("%", " %").split()
    for length in (2, 1):  # Two words for `wind_m_s` and `deg C`.
        name = " ".join(words[:-length])
        ending = words[-length:]
        for unit in ("/".join(ending), "".join(ending)):
            if name and is_unit(unit):
                return re.sub(r"( in| em| ?[,/:-])$", "", name), unit
    return text, ""


def _key(unit: str) -> str:
    """Return a unit in the normalised spelling that the tables of units use."""
    text = re.sub(r" (per|por) ", "/", plain(unit).replace("\N{MINUS SIGN}", "-"))
    text = re.sub(r"^(deg\w*|gra[ud]\w*) (?=[cfk]|celsius)", "", text)  # `degrees Celsius`
    return re.sub(r"[\s^.·*]", "", text)
