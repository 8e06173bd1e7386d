"""Symbols that carry their meaning, dimension, range and default."""

import re
from dataclasses import dataclass
from typing import Any, TypedDict, Unpack

import sympy as sp

from yieldline.derivations.algebra.reading import exact
from yieldline.derivations.errors import InputError
from yieldline.derivations.fingerprint import Form, fingerprint
from yieldline.derivations.logic.ranges import Range


@dataclass(frozen=True)
class Dimension:
    force: sp.Rational = sp.S.Zero
    length: sp.Rational = sp.S.Zero

    _form = Form("Dimension", "force length")

    def __mul__(self, other: "Dimension") -> "Dimension":
        return Dimension(self.force + other.force, self.length + other.length)

    def __pow__(self, power: sp.Rational) -> "Dimension":
        return Dimension(self.force * power, self.length * power)

    def __str__(self) -> str:
        common = {(0, 0): "number", (0, 2): "area", (1, -2): "stress"}
        powers = {"force": self.force, "length": self.length}
        above, below = (
            " ".join(
                f"{n}^{abs(p)}" if abs(p) != 1 else n for n, p in powers.items() if side * p > 0
            )
            for side in (1, -1)
        )
        return common.get((self.force, self.length)) or (above or "1") + (below and f"/{below}")


NUMBER = Dimension()
STRESS = Dimension(sp.S.One, sp.Integer(-2))


@dataclass(frozen=True)
class Facts:
    meaning: str
    dimension: Dimension
    range: Range
    default: sp.Expr | None = None
    is_angle: bool = False
    # Set for a named group.
    definition: sp.Expr | None = None
    # A realistic value, for figures.
    typical: sp.Expr | None = None

    _form = Form("Facts", "meaning dimension range default is_angle definition typical")

    @property
    def kind(self) -> str:
        return "angle in radians" if self.is_angle else str(self.dimension)


class Quantity(sp.Symbol):
    """A real SymPy symbol. Two of one name are the same only if their facts are."""

    __slots__ = ("_identity", "facts")
    facts: Facts
    _identity: str

    def __new__(cls, name: str, facts: Facts) -> "Quantity":
        quantity = sp.Symbol.__xnew__(cls, name, real=True)
        quantity.facts = facts
        # Covers the quantities inside the facts, or SymPy's cache would mix up declarations.
        quantity._identity = fingerprint([name, facts])
        return quantity

    def __getnewargs_ex__(self) -> tuple[tuple[str, Facts], dict[str, Any]]:
        return (self.name, self.facts), {}

    def _hashable_content(self) -> tuple[Any, ...]:
        return (*super()._hashable_content(), self._identity)

    @property
    def plain(self) -> sp.Symbol:
        """The symbol that stands for this quantity in results."""
        return sp.Symbol(self.name, real=True)


class Limits(TypedDict, total=False):
    """`between`, `at_least` and `at_most` include their ends; `above` and `below` do not."""

    between: tuple[Any, Any]
    at_least: Any
    above: Any
    at_most: Any
    below: Any
    default: Any
    typical: Any


def quantity(
    name: str, meaning: str, *, force: int = 0, length: int = 0, **limits: Unpack[Limits]
) -> Quantity:
    """A quantity of dimension force**force × length**length, positive unless limits say not."""
    dimension = Dimension(exact(force, "The power of force"), exact(length, "The power of length"))
    return _declared(name, meaning, dimension, limits)


def length(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """A length, positive unless limits say otherwise."""
    return quantity(name, meaning, length=1, **limits)


def area(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """An area, positive unless limits say otherwise."""
    return quantity(name, meaning, length=2, **limits)


def force(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """A force, positive unless limits say otherwise."""
    return quantity(name, meaning, force=1, **limits)


def stress(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """A stress or strength, positive unless limits say otherwise."""
    return quantity(name, meaning, force=1, length=-2, **limits)


def ratio(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """A pure number, positive unless limits say otherwise."""
    return quantity(name, meaning, **limits)


def angle(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """An angle in radians. Its range must be given."""
    return _declared(name, meaning, NUMBER, limits, is_angle=True)


def group(name: str, meaning: str, definition: Any) -> Quantity:
    """A name for a combination of inputs, in which results are written."""
    name = _checked_name(name, meaning)
    definition = exact(definition, f"The definition of {name}")
    return Quantity(name, Facts(meaning, NUMBER, Range(), definition=definition))


def _declared(
    name: str, meaning: str, dimension: Dimension, limits: Limits, is_angle: bool = False
) -> Quantity:
    name = _checked_name(name, meaning)
    given: dict[str, Any] = dict(limits)
    unknown = sorted(given.keys() - Limits.__annotations__.keys())
    if unknown:
        known = ", ".join(Limits.__annotations__)
        raise InputError(f"{name} is given {', '.join(unknown)}. Choose from: {known}.")
    between = given.pop("between", ())
    if "between" in limits and not (isinstance(between, tuple | list) and len(between) == 2):
        raise InputError(f"{name} has between={between!r}. Give (low, high).")
    ends = [(key, exact(value, f"`{key}` of {name}")) for key, value in given.items()]
    ends += zip(
        ("at_least", "at_most"), (exact(e, f"An end of {name}") for e in between), strict=False
    )
    lows, highs = (
        [e for e in ends if e[0] in keys] for keys in (("at_least", "above"), ("at_most", "below"))
    )
    if len(lows) > 1 or len(highs) > 1:
        raise InputError(f"{name} has two limits on the same side. Keep one.")
    if is_angle and not (lows and highs):
        raise InputError(f"The angle {name} needs both ends of its range: between=(0, pi / 2).")
    (low_key, low), (high_key, high) = (
        (*lows, ("above", sp.S.Zero))[0],
        (*highs, ("below", sp.oo))[0],
    )
    span = Range(low, high, low_key == "above", high_key == "below")
    default, typical = (dict(ends).get(key) for key in ("default", "typical"))
    _check_numbers(name, span, default, is_angle, "default")
    _check_numbers(name, span, typical, is_angle, "typical value")
    return Quantity(name, Facts(meaning, dimension, span, default, is_angle, typical=typical))


def _checked_name(name: str, meaning: str) -> str:
    # Python can name f_c_prime, but not f_c'.
    name = re.sub("['′]$", "_prime", name) if isinstance(name, str) else name
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*(_[A-Za-z0-9]+)*", name):
        raise InputError(
            f"{name!r} cannot name a symbol. Use ASCII letters and digits, joined by single "
            "underscores, as in 'f_c'. Spell out Greek letters: 'phi' is typeset as φ."
        )
    if not isinstance(meaning, str):
        raise InputError(f"The meaning of {name} is {meaning!r}. Give a few words of text.")
    return name


def _check_numbers(
    name: str, span: Range, default: sp.Expr | None, is_angle: bool, role: str
) -> None:
    if not span.symbols and not span.low < span.high:
        raise InputError(f"No value of {name} is {span.in_words()}. Give the lower end first.")
    ends = [end for end in (span.low, span.high) if end.is_number]
    if is_angle and any(abs(end) > 2 * sp.pi for end in ends):
        raise InputError(f"{name} is {span.in_words()}, but angles are in radians: 90° is pi / 2.")
    if default is None:
        return
    if not default.is_number or default.is_infinite:
        raise InputError(f"The {role} of {name} is {default}. Give a finite number.")
    for limit in span.limits(default):
        if limit.expr.is_number and not sp.Rel(limit.expr, 0, limit.relation):
            hint = " Angles are in radians." if is_angle else ""
            raise InputError(
                f"The {role} of {name} is {default}: it must be {span.in_words()}.{hint}"
            )
