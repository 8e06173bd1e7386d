"""Symbols that carry their meaning, dimension, range and default."""

import re
from dataclasses import dataclass
from typing import Any, TypedDict, Unpack

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Scalar
from yieldline.derivations.language.fingerprint import Form, fingerprint
from yieldline.derivations.logic.ranges import Range


@dataclass(frozen=True)
class Dimension:
    """The powers of force and of length."""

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
    """What a declared symbol carries besides its name."""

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

    between: tuple[Scalar, Scalar]
    at_least: Scalar
    above: Scalar
    at_most: Scalar
    below: Scalar
    default: Scalar
    typical: Scalar


def quantity(
    name: str, meaning: str, *, force: int = 0, length: int = 0, **limits: Unpack[Limits]
) -> Quantity:
    """Declare a symbol of any dimension: the powers `force` and `length`. It is positive unless
    limited otherwise.

    `name` is ASCII, such as "f_c" or "phi", and `meaning` a few words for the reader. The `limits`
    are `between=(low, high)`, `at_least` and `at_most`, which include their ends, and `above` and
    `below`, which do not. A `default` makes the input optional, and a `typical` value is used in
    figures.

    >>> import yieldline as yl
    >>> str(yl.quantity("gamma", "unit weight", force=1, length=-3).facts.dimension)
    'force/length^3'
    """
    dimension = Dimension(
        read_expression(force, "The power of force"), read_expression(length, "The power of length")
    )
    return _declared(name, meaning, dimension, limits)


def length(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """Declare a length. It is positive unless limited otherwise.

    `name` is ASCII, such as "f_c" or "phi", and `meaning` a few words for the reader. The `limits`
    are `between=(low, high)`, `at_least` and `at_most`, which include their ends, and `above` and
    `below`, which do not. A `default` makes the input optional, and a `typical` value is used in
    figures.

    >>> import yieldline as yl
    >>> a = yl.length("a", "span", typical=6)
    >>> yl.length("x", "place of the hinge", between=(0, a)).facts.range.in_words()
    'at least 0 and at most a'
    """
    return quantity(name, meaning, length=1, **limits)


def area(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """Declare an area. It is positive unless limited otherwise.

    `name` is ASCII, such as "f_c" or "phi", and `meaning` a few words for the reader. The `limits`
    are `between=(low, high)`, `at_least` and `at_most`, which include their ends, and `above` and
    `below`, which do not. A `default` makes the input optional, and a `typical` value is used in
    figures.

    >>> import yieldline as yl
    >>> yl.area("A_s", "steel", at_least=0) / yl.area("A", "section")
    A_s/A
    """
    return quantity(name, meaning, length=2, **limits)


def force(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """Declare a force, or a moment for each unit of width. It is positive unless limited otherwise.

    `name` is ASCII, such as "f_c" or "phi", and `meaning` a few words for the reader. The `limits`
    are `between=(low, high)`, `at_least` and `at_most`, which include their ends, and `above` and
    `below`, which do not. A `default` makes the input optional, and a `typical` value is used in
    figures.

    >>> import yieldline as yl
    >>> 2 * yl.force("N", "clamping force", at_least=0, default=0)
    2*N
    """
    return quantity(name, meaning, force=1, **limits)


def stress(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """Declare a stress or a strength. It is positive unless limited otherwise.

    `name` is ASCII, such as "f_c" or "phi", and `meaning` a few words for the reader. The `limits`
    are `between=(low, high)`, `at_least` and `at_most`, which include their ends, and `above` and
    `below`, which do not. A `default` makes the input optional, and a `typical` value is used in
    figures.

    >>> import yieldline as yl
    >>> yl.stress("f_c", "concrete strength", typical=30) / 2
    f_c/2
    """
    return quantity(name, meaning, force=1, length=-2, **limits)


def ratio(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """Declare a pure number. It is positive unless limited otherwise.

    `name` is ASCII, such as "f_c" or "phi", and `meaning` a few words for the reader. The `limits`
    are `between=(low, high)`, `at_least` and `at_most`, which include their ends, and `above` and
    `below`, which do not. A `default` makes the input optional, and a `typical` value is used in
    figures.

    >>> import yieldline as yl
    >>> yl.ratio("nu", "effectiveness factor", at_most=1, default=1).facts.range.in_words()
    'greater than 0 and at most 1'
    """
    return quantity(name, meaning, **limits)


def angle(name: str, meaning: str, **limits: Unpack[Limits]) -> Quantity:
    """Declare an angle in radians. Both ends of its range must be given.

    `name` is ASCII, such as "f_c" or "phi", and `meaning` a few words for the reader. The `limits`
    are `between=(low, high)`, `at_least` and `at_most`, which include their ends, and `above` and
    `below`, which do not. A `default` makes the input optional, and a `typical` value is used in
    figures.

    >>> import yieldline as yl
    >>> from sympy import pi, sin
    >>> sin(yl.angle("alpha", "slope of the line", between=(0, pi / 2)))
    sin(alpha)
    """
    return _declared(name, meaning, NUMBER, limits, is_angle=True)


def group(name: str, meaning: str, definition: Scalar) -> Quantity:
    """Name a combination of inputs, in which results are to be written.

    `name` and `meaning` are as for any symbol, and `definition` is an expression in inputs. List
    the group in a mechanism's `groups`.

    >>> import yieldline as yl
    >>> f_y, f_c = yl.stress("f_y", "yield stress"), yl.stress("f_c", "concrete strength")
    >>> yl.group("n", "ratio of strengths", f_y / f_c).facts.definition
    f_y/f_c
    """
    name = _checked_name(name, meaning)
    definition = read_expression(definition, f"The definition of {name}")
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
    ends = [(key, read_expression(value, f"`{key}` of {name}")) for key, value in given.items()]
    ends += zip(
        ("at_least", "at_most"),
        (read_expression(e, f"An end of {name}") for e in between),
        strict=False,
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
    # Python can name f_c_prime, but not f_c' or f'_c.
    if isinstance(name, str):
        name = re.sub("['′]$", "_prime", re.sub(r"^([A-Za-z]+)['′]_?(\w+)$", r"\1_\2'", name))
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
