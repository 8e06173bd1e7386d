"""Gather the symbols of a declaration, and find what is wrong with them."""

from collections.abc import Iterable
from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.language.coordinates import FAR
from yieldline.derivations.language.materials import PRINCIPAL_STRESSES, SURFACE_STRESSES
from yieldline.derivations.language.quantities import Dimension, Quantity
from yieldline.derivations.language.sections import MomentFacts, Section, moments_among
from yieldline.derivations.logic.ranges import Range, Ranges, in_dependency_order
from yieldline.derivations.terms.dimensions import dimension

_RESERVED = {*PRINCIPAL_STRESSES, *SURFACE_STRESSES, FAR}
_LENGTH = Dimension(sp.S.Zero, sp.S.One)


@dataclass(frozen=True)
class Notation:
    """The symbols of a declaration, by their roles."""

    load: Quantity
    parameters: tuple[Quantity, ...]
    variables: tuple[Quantity, ...]
    # Each group comes after those in its definition.
    groups: tuple[Quantity, ...]
    # Unknowns that the engine adds, and that results leave out.
    added: tuple[Quantity, ...] = ()

    @property
    def everything(self) -> list[Quantity]:
        return [self.load, *self.parameters, *self.variables, *self.added, *self.groups]


def in_plain_symbols(expr: sp.Basic) -> sp.Basic:
    """The expression in plain symbols, with each group replaced by its definition."""
    return expr.xreplace(
        {
            symbol: symbol.plain if definition is None else in_plain_symbols(definition)
            for symbol in expr.atoms(Quantity)
            for definition in [symbol.facts.definition]
        }
    )


def definition_of(group: Quantity) -> sp.Expr:
    """A group's definition in plain symbols, with the groups that it holds left as they are."""
    definition = sp.sympify(group.facts.definition)
    return definition.xreplace({q: q.plain for q in definition.atoms(Quantity)})


def plain_points(points: Iterable[Vector]) -> tuple[Vector, ...]:
    """The points in plain symbols."""
    return tuple(tuple(map(in_plain_symbols, point)) for point in points)


def is_declared(symbol: object, as_group: bool) -> bool:
    """Whether something is a declared symbol: a group, or else any other."""
    return isinstance(symbol, Quantity) and (symbol.facts.definition is not None) == as_group


def plain_ranges(quantities: Iterable[Quantity]) -> Ranges:
    """The range of each quantity, in plain symbols."""
    spans = {quantity.plain: quantity.facts.range for quantity in quantities}
    return {
        symbol: Range(
            in_plain_symbols(span.low), in_plain_symbols(span.high), span.open_low, span.open_high
        )
        for symbol, span in spans.items()
    }


def declared_in(exprs: Iterable[tuple[str, sp.Basic]], faults: Faults) -> list[Quantity]:
    """The quantities in some (role, expression) pairs, and those that they in turn rest on."""
    found: dict[str, Quantity] = {}

    def visit(role: str, expr: sp.Basic) -> None:
        for symbol in sorted(expr.free_symbols - _RESERVED, key=sp.default_sort_key):
            if not isinstance(symbol, Quantity):
                faults.add(
                    f"{role} uses {symbol}, which is not declared. Create it with length(), "
                    "stress(), angle(), ratio() or the like, not with sympy.Symbol."
                )
            elif symbol.name in (stress.name for stress in _RESERVED):
                faults.add(f"{symbol} names a stress in yield conditions. Choose another.")
            elif symbol.name not in found:
                facts = symbol.facts
                visit(f"The range of {symbol}", sp.Tuple(facts.range.low, facts.range.high))
                visit(f"The definition of {symbol}", sp.Tuple(facts.definition or 0))
                for stated in facts.section.stated if isinstance(facts, MomentFacts) else ():
                    visit(*stated)
                found.setdefault(symbol.name, symbol)
                _check_dimensions(symbol, faults)
                visit(role, symbol)
            elif found[symbol.name] != symbol:
                faults.add(
                    f"{symbol} is declared twice, as '{found[symbol.name].facts.meaning}' and as "
                    f"'{symbol.facts.meaning}'. Declare it once, or rename one."
                )

    for role, expr in exprs:
        visit(role, expr)
    return list(found.values())


def _check_dimensions(symbol: Quantity, faults: Faults) -> None:
    with faults:
        dimension(symbol, f"The definition of {symbol}")
        if isinstance(symbol.facts, MomentFacts):
            _check_section(symbol.facts.section)
    for end in (symbol.facts.range.low, symbol.facts.range.high):
        with faults:
            dimension(sp.Le(symbol, end, evaluate=False), f"The range of {symbol}")


def _check_section(section: Section) -> None:
    for role, expr in section.stated:
        dimension(expr, role)
    if dimension(section.depth, "") != _LENGTH:
        raise InputError(f"`depth` of a Section is {section.depth}. Give a length.")
    wanted = Dimension(sp.S.One, -sp.Integer(section.width is None))
    for force in (layer.yield_force for layer in section.bars):
        if (found := dimension(force, "")) not in (None, wanted):
            hint = ", such as A_s f_y over the spacing" * (section.width is None)
            raise InputError(
                f"The yield force of a Layer is {force}, of dimension {found}. "
                f"Give a {wanted}{hint}."
            )


def check_roles(notation: Notation, faults: Faults) -> None:
    """Inputs and groups must be known before the variables are."""
    unknown = {quantity.plain for quantity in (*notation.variables, notation.load)}
    for symbol, span in plain_ranges(notation.parameters).items():
        for other in sorted(span.symbols & unknown, key=str):
            faults.add(f"The range of the input {symbol} holds {other}. Move it to `subject_to`.")
    for group in notation.groups:
        for other in sorted(in_plain_symbols(group).free_symbols & unknown, key=str):
            faults.add(f"The group {group} holds {other}. A group may combine inputs only.")
    for section in dict.fromkeys(e.section for e in moments_among(notation.parameters).values()):
        held = in_plain_symbols(sp.Tuple(*(expr for _, expr in section.stated))).free_symbols
        for other in sorted(held & unknown, key=str):
            faults.add(
                f"A Section holds {other}, but it takes inputs only. For the {other} that a load "
                f"needs, derive the load and use `solve_for`, or `eval --for {other}`."
            )
    ranges = plain_ranges([*notation.parameters, *notation.variables])
    if len(in_dependency_order(ranges)) < len(ranges):
        faults.add("Some ranges depend on each other. Move one limit to `subject_to`.")


def limits_of(quantity: Quantity) -> sp.Basic:
    """The range of a quantity, as inequalities in plain symbols."""
    span = quantity.facts.range
    ends = (
        (span.low, ">" if span.open_low else ">="),
        (span.high, "<" if span.open_high else "<="),
    )
    return sp.And(
        *(
            sp.Rel(quantity.plain, in_plain_symbols(e), op, evaluate=False)
            for e, op in ends
            if not e.is_infinite
        )
    )
