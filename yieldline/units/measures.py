"""Read units as engineers write them. Pint gives their sizes, and is imported on first use."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from yieldline.derivations.errors import InputError
from yieldline.extras import import_extra

# The powers of force and of length, or "angle".
Dimension = tuple[float, float] | str
NUMBER, FORCE, LENGTH, STRESS, ANGLE = (0, 0), (1, 0), (0, 1), (1, -2), "angle"

_COMMON = "mm cm dm m ft N daN kN MN Pa kPa MPa GPa psi ksi kip lbf kgf tf deg rad % percent"
# By their lower case. To Pint alone, kn is a knot and kNm a count of yarn.
_SPELLINGS = {
    **{word.lower(): word for word in _COMMON.split()},
    **{f"{f}{x}".lower(): f"{f}*{x}" for f in ("N", "kN", "MN") for x in ("mm", "cm", "m")},
    **{"in": "inch", "kips": "kip", "kp": "kgf", "degrees": "deg", "°": "deg", "‰": "permille"},
    **{"psf": "lbf/ft**2", "ksf": "kip/ft**2", "pcf": "lbf/ft**3", "kcf": "kip/ft**3"},
    **{"plf": "lbf/ft", "klf": "kip/ft", "tonf": "tf", "tonnef": "tf"},
}
# Pint knows these, but not as what an engineer who writes them is likely to mean.
_DOUBTFUL = {
    **{"mPa": "MPa", "mN": "MN", "Mm": "mm", "nm": "N*m", "mil": "mm or thou"},
    **dict.fromkeys(("grad", "Grad"), "deg"),
}
# Enough to tell a row of units from a row of data, though some of them are then refused.
_ALSO_SEEN = re.compile(
    r"(milli|centi)?met(er|re)s?|inch(es)?|f(ee|oo)t|degree|radians?|grad|kg|lbs?|ton(ne)?s?"
    r"|(kilo|mega)?(newton|pascal)s?"
)
_WORD = r"[^\W\d]+|[%‰°]"
_FACTOR = re.compile(rf"({_WORD})(?:(?:\^|\*\*)?(-?\d(?:\.\d+)?))?")
_VALUE = re.compile(r"([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*(.*)", re.S)
_NAMES: dict[Dimension, tuple[str, str]] = {
    NUMBER: ("a pure number", "%"),
    FORCE: ("a force", "kN"),
    LENGTH: ("a length", "mm"),
    STRESS: ("a stress", "MPa"),
    ANGLE: ("an angle", "deg"),
    (0, 2): ("an area", "mm^2"),
    (1, 1): ("a moment", "kN*m"),
}


@dataclass(frozen=True)
class Unit:
    """A unit as it was written, with its size and dimension."""

    text: str
    # In newtons, millimetres and radians.
    size: float
    dimension: Dimension


ONE = Unit("", 1.0, NUMBER)
RADIAN = Unit("rad", 1.0, ANGLE)


@dataclass(frozen=True)
class Measure:
    """A number or an array, which is bare if it has no unit."""

    magnitude: Any
    unit: Unit | None = None

    def to(self, unit: Unit) -> Any:
        scale = round_factor(self.unit.size / unit.size) if self.unit else 1
        return self.magnitude if scale == 1 else self.magnitude * scale


def round_factor(size: float) -> float:
    """Without the last bits, so that a metre is exactly 1000 mm."""
    return float(f"{size:.15g}")


@cache
def _registry() -> Any:
    return import_extra("pint", "units", "Reading units").UnitRegistry()


def measure(name: str, value: Any) -> Measure:
    """From text such as 4.35ksi, a Pint quantity, or anything bare."""
    if isinstance(value, str):
        return _written(name, value)
    if isinstance(value, list | tuple) and any(map(is_quantity, value)):
        try:
            value = type(next(filter(is_quantity, value))).from_sequence(value)
        except (TypeError, ValueError, AttributeError):
            raise InputError(f"{name} mixes dimensions. Give every element a unit.") from None
    if is_quantity(value):
        text = f"{value.units:~C}".replace("**", "^")
        return Measure(value.magnitude, _sized(text, type(value)(1.0, value.units)))
    return Measure(value)


def is_quantity(value: Any) -> bool:
    """Whether a value is one of Pint's quantities."""
    return hasattr(type(value), "to_root_units")


def _written(name: str, text: str) -> Measure:
    try:
        return Measure(float(text))
    except ValueError:
        found = _VALUE.fullmatch(text.strip().replace("−", "-"))
    if not found or re.match(r"[,.*+-]|/\s*\d|\d(?!\s*/)", found[2]):
        raise InputError(f"{name}={text} is not a number. Write it like 0.5, 3e4 or 200mm.")
    try:
        return Measure(float(found[1]), unit(found[2]) if found[2] else None)
    except InputError as error:
        raise InputError(f"{name}={text}: {error}") from None


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-").strip()
    text = re.sub(r"\b(in|ft|lbf?|kips?|deg|rad)\.(?![a-zA-Z])", r"\1", text, flags=re.I)
    text = re.sub(r"\bsq\.? ?(in|ft|[cm]?m)\b", r"\1^2", text, flags=re.I)
    # The power in Nmm-2 belongs to the length alone.
    text = re.sub(r"\b((?:k|M|da)?N|kgf|tf)([cm]?m)(?=(?:\^|\*\*)?-?\d)", r"\1*\2", text)
    return text[1:-1].strip() if re.fullmatch(r"\[.*\]|\([^()]*\)", text) else text


@lru_cache(maxsize=1024)
def looks_like_unit(text: str) -> bool:
    """Whether it is made of common units. This does not need Pint."""
    factors = [_FACTOR.fullmatch(each) for each in re.split(r"[/*·⋅ ]+", _plain(text))]
    words = [each[1].lower() if each else "" for each in factors]
    return all(word in _SPELLINGS or _ALSO_SEEN.fullmatch(word) for word in words)


@lru_cache(maxsize=1024)
def unit(text: str) -> Unit:
    """Such as MPa, N/mm², kN/m2, kNm/m or %."""
    plain = _plain(text)
    if plain in ("", "-", "–", "1"):
        return ONE
    registry = _registry()
    product = registry.Quantity(1.0)
    for index, part in enumerate(plain.replace("**", "^").split("/")):
        part = part.strip()
        factors = re.split(r"\s*[*·⋅]\s*|\s+|(?<=[a-zA-Z])[-.](?=[a-zA-Z])", _plain(part))
        if len(plain) > 60 or (index and len(factors) > 1 and not part.startswith("(")):
            raise InputError(f"'{text}' is not a clear unit. Write it like kN/m^2 or kN/(m*m).")
        for factor in factors if index or part not in ("", "1") else ():
            found = _FACTOR.fullmatch(factor)
            if not found:
                raise InputError(f"'{text}' is not a unit. Write it like mm, MPa or kN/m^2.")
            product = product * _word(found[1]) ** (float(found[2] or 1) * (-1 if index else 1))
    return _sized(plain, product)


def _word(word: str) -> Any:
    if word in _DOUBTFUL:
        raise InputError(f"'{word}' is easily misread. If you mean {_DOUBTFUL[word]}, write that.")
    try:
        # The product fails for a scale that has an offset, as degC has.
        return 1.0 * _registry().Quantity(1.0, _SPELLINGS.get(word.lower(), word))
    except (AttributeError, ValueError, TypeError):
        raise InputError(f"'{word}' is not a unit. Write it like mm, MPa or kN/m^2.") from None


def _sized(text: str, one: Any) -> Unit:
    try:
        root = one.to_root_units()
        powers = dict(root.unit_items())
        mass, length, time, angle = (
            powers.pop(n, 0) for n in ("gram", "meter", "second", "radian")
        )
        # A newton is 1000 g m/s².
        size = round_factor(root.magnitude / 1e3**mass * 1e3 ** (length - mass))
    except (ArithmeticError, TypeError):
        raise InputError(f"'{text}' is not a unit of force, length or angle.") from None
    if mass and not time and not powers:
        raise InputError(
            f"'{text}' holds a mass, where a force is needed. Write kN, or kgf, tf or lbf."
        )
    if powers or time != -2 * mass or (angle and (angle != 1 or mass or length)):
        raise InputError(f"'{text}' is not a unit of force, length or angle.")
    return Unit(text, size, ANGLE if angle else (mass, length - mass))


def compose_unit(force: str, length: str, dimension: Dimension) -> str:
    """The product of powers, such as kN/m^2."""
    assert not isinstance(dimension, str)
    powers = list(zip((force, length), dimension, strict=True))
    above, below = (
        [n if abs(p) == 1 else f"{n}^{abs(float(p)):g}" for n, p in powers if side * p > 0]
        for side in (1, -1)
    )
    return "/".join(["*".join(above) or "1", *below])


def describe_dimension(dimension: Dimension) -> str:
    if dimension in _NAMES:
        return _NAMES[dimension][0]
    return f"a {compose_unit('force', 'length', dimension)}"


def usual_unit(dimension: Dimension) -> str:
    """A unit to suggest."""
    return _NAMES[dimension][1] if dimension in _NAMES else compose_unit("kN", "m", dimension)


def latex(text: str) -> str:
    text = re.sub(r"(?<=[a-zA-Z])(?:\^|\*\*)?(-?\d(?:\.\d+)?)", r"^{\1}", _plain(text))
    text = re.sub(r"\s*[*·⋅]\s*|[\s_]+", r"\\,", text).replace("%", r"\%")
    text = text.replace("‰", "10^{-3}").replace("μ", r"\mu ").replace("°", "deg")
    return rf"\mathrm{{{text}}}"


def as_quantity(magnitude: Any, of: Unit, like: Any = None) -> Any:
    """In the registry of the quantity `like`, or else in Pint's application registry."""
    pint = import_extra("pint", "units", "Reading units")
    kind = pint.get_application_registry().Quantity if like is None else type(like)
    text = re.sub(r"(?<=[a-zA-Z])(?=-?\d)", "^", _plain(of.text))
    text = re.sub(r"(?<=[a-zA-Z])[-.](?=[a-zA-Z])", "*", text)
    return kind(magnitude, re.sub(_WORD, lambda w: f"({_SPELLINGS.get(w[0].lower(), w[0])})", text))
