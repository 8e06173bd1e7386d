"""Conditions on signs, joined by "and" and "or".

SymPy's own relations try to decide themselves whenever they are built, which is slow.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Literal

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, Values, on_arrays

Relation = Literal[">", ">=", "=="]


@dataclass(frozen=True)
class Sign:
    """`expr > 0`, `expr >= 0` or `expr == 0`."""

    expr: sp.Expr
    relation: Relation = ">="


@dataclass(frozen=True)
class AllOf:
    """Conditions that must hold together."""

    parts: tuple["Condition", ...]


@dataclass(frozen=True)
class AnyOf:
    parts: tuple["Condition", ...]


Condition = Sign | AllOf | AnyOf
ALWAYS, NEVER = AllOf(()), AnyOf(())


def all_of(*conditions: Condition) -> Condition:
    """The condition that all of these hold."""
    return _joined(conditions, AllOf, NEVER)


def any_of(*conditions: Condition) -> Condition:
    """The condition that one of these holds."""
    return _joined(conditions, AnyOf, ALWAYS)


def _joined(
    conditions: Iterable[Condition], kind: type[AllOf] | type[AnyOf], decisive: Condition
) -> Condition:
    parts: dict[Condition, None] = {}
    for condition in map(_decided, conditions):
        if condition == decisive:
            return decisive
        parts.update(dict.fromkeys(condition.parts if isinstance(condition, kind) else [condition]))
    return next(iter(parts)) if len(parts) == 1 else kind(tuple(parts))


def _decided(condition: Condition) -> Condition:
    if not isinstance(condition, Sign) or not condition.expr.is_Number or condition.expr is sp.nan:
        return condition
    value = condition.expr
    true = condition.relation != ">" if value == 0 else condition.relation != "==" and value > 0
    return ALWAYS if true else NEVER


def nonzero(expr: sp.Expr) -> Condition:
    """The condition that an expression is not zero."""
    return any_of(Sign(expr, ">"), Sign(-expr, ">"))


def negation(condition: Condition) -> Condition:
    """The condition that holds just where this one fails."""
    if isinstance(condition, Sign):
        if condition.relation == "==":
            return nonzero(condition.expr)
        return Sign(-condition.expr, ">" if condition.relation == ">=" else ">=")
    join = any_of if isinstance(condition, AllOf) else all_of
    return join(*map(negation, condition.parts))


def map_signs(condition: Condition, change: Callable[[Sign], Condition]) -> Condition:
    """The condition with each of its signs changed by a function."""
    if isinstance(condition, Sign):
        return _decided(change(condition))
    join = all_of if isinstance(condition, AllOf) else any_of
    return join(*(map_signs(part, change) for part in condition.parts))


def substitute(condition: Condition, values: Values) -> Condition:
    """The condition with values put in for symbols."""
    return map_signs(condition, lambda sign: Sign(sign.expr.xreplace(values), sign.relation))


def interior(condition: Condition) -> Condition:
    """The condition with its inequalities made strict."""
    return map_signs(condition, lambda s: Sign(s.expr, ">") if s.relation == ">=" else s)


def closure(condition: Condition) -> Condition:
    """The condition with its boundary included."""
    return map_signs(condition, lambda s: Sign(s.expr, ">=") if s.relation == ">" else s)


def signs(condition: Condition) -> Iterator[Sign]:
    """Every sign that a condition is made of."""
    if isinstance(condition, Sign):
        yield condition
    else:
        for part in condition.parts:
            yield from signs(part)


def conjuncts(condition: Condition) -> tuple[Condition, ...]:
    """The parts of a condition that must all hold."""
    return condition.parts if isinstance(condition, AllOf) else (condition,)


def alternatives(condition: Condition) -> list[tuple[Sign, ...]]:
    """The condition as alternatives, each a tuple of signs that hold together."""
    if isinstance(condition, Sign):
        return [(condition,)]
    if isinstance(condition, AnyOf):
        return [case for part in condition.parts for case in alternatives(part)]
    cases: list[tuple[Sign, ...]] = [()]
    for part in condition.parts:
        cases = [case + more for case in cases for more in alternatives(part)]
    return cases


def symbols_in(condition: Condition) -> set[sp.Symbol]:
    """The symbols that a condition holds."""
    return {symbol for sign in signs(condition) for symbol in sign.expr.free_symbols}


def holds(condition: Condition, values: Values) -> Array:
    """Where the condition is true, in floating point."""
    if isinstance(condition, Sign):
        compare = {">": np.greater, ">=": np.greater_equal, "==": np.equal}[condition.relation]
        return compare(on_arrays(condition.expr, values), 0)
    is_all = isinstance(condition, AllOf)
    if not condition.parts:
        return on_arrays(sp.true if is_all else sp.false, values)
    inner = (holds(part, values) for part in condition.parts)
    return reduce(np.logical_and if is_all else np.logical_or, inner)


def from_sympy(statement: sp.Basic) -> Condition:
    """A SymPy inequality, or several joined, as a condition."""
    statement = sp.sympify(statement)
    if statement in (sp.true, sp.false):
        return ALWAYS if statement else NEVER
    if isinstance(statement, sp.And | sp.Or):
        join = all_of if isinstance(statement, sp.And) else any_of
        return join(*map(from_sympy, sorted(statement.args, key=sp.default_sort_key)))
    if isinstance(statement, sp.Eq | sp.Ne):
        difference = statement.lhs - statement.rhs
        return Sign(difference, "==") if isinstance(statement, sp.Eq) else nonzero(difference)
    if isinstance(statement, sp.Rel):
        strict = isinstance(statement, sp.Gt | sp.Lt)
        return Sign(statement.gts - statement.lts, ">" if strict else ">=")
    return from_sympy(statement.to_nnf(simplify=False))


def to_sympy(condition: Condition, relation: Callable[[Sign], sp.Basic] | None = None) -> sp.Basic:
    """A condition as SymPy's inequalities."""
    if isinstance(condition, Sign):
        return relation(condition) if relation else sp.Rel(condition.expr, 0, condition.relation)
    join = sp.And if isinstance(condition, AllOf) else sp.Or
    return join(*(to_sympy(part, relation) for part in condition.parts))
