"""What the minimiser is asked, and the candidates that it finds on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import sympy as sp

from yieldline.derivations.logic.conditions import ALWAYS, Condition, Sign, all_of, substitute
from yieldline.derivations.logic.ranges import Ranges

Point = Mapping[sp.Symbol, sp.Expr]


@dataclass(frozen=True)
class Objective:
    """An expression to minimise over its variables' ranges, under a constraint."""

    expr: sp.Expr
    variables: Ranges
    constraint: Condition = ALWAYS
    # A linear expression on a convex set, so that a local minimum is the least.
    is_convex: bool = False
    # Convex in its one variable, kinks and all, on a finite range that no constraint narrows.
    is_convex_curve: bool = False
    # Why a search for a closed form would only cost time, if that is known.
    hopeless: str = ""

    @property
    def feasible(self) -> Condition:
        limits = [limit for x, span in self.variables.items() for limit in span.limits(x)]
        return all_of(*limits, self.constraint)

    @property
    def may_jump(self) -> bool:
        return bool(self.expr.has(sp.Piecewise, sp.sign))

    def substitute(self, values: Point) -> "Objective":
        variables = {
            values.get(x, x): span.substitute(values) for x, span in self.variables.items()
        }
        constraint = substitute(self.constraint, values)
        return replace(
            self, expr=self.expr.xreplace(values), variables=variables, constraint=constraint
        )


@dataclass(frozen=True)
class Problem:
    """The least of several objectives, for all parameters in their ranges that meet the facts.

    `groups` names combinations of the parameters, in which to write the answer.
    `check_borders` is for expressions whose minimum is not known to be continuous.
    """

    objectives: tuple[Objective, ...]
    parameters: Ranges
    facts: Condition = ALWAYS
    groups: Point = field(default_factory=dict)
    check_borders: bool = False

    @cached_property
    def singular_ends(self) -> list[tuple[sp.Symbol, sp.Expr, int]]:
        """(parameter, end, direction inwards) for closed ends where an objective is 0/0."""
        return [
            (symbol, end, side)
            for symbol, span in self.parameters.items()
            for end, is_open, side in (
                (span.low, span.open_low, 1),
                (span.high, span.open_high, -1),
            )
            if not is_open
            and end.is_finite
            and any(o.expr.xreplace({symbol: end}) is sp.nan for o in self.objectives)
        ]


@dataclass(frozen=True)
class Piece:
    """A part of an objective's range on which it is smooth.

    `limits` and `poles` are never negative on the piece. Where a limit is zero the
    objective has a value; where a pole is zero it may have none. The `strict`
    limits are those whose zeros the piece only approaches.
    """

    expr: sp.Expr
    box: Ranges
    limits: tuple[sp.Expr, ...]
    poles: tuple[sp.Expr, ...] = ()
    condition: Condition = ALWAYS
    strict: tuple[sp.Expr, ...] = ()
    # No closed form is looked for, so poles and radicands are left as they are.
    is_hopeless: bool = False
    is_convex: bool = False

    @property
    def regular(self) -> Condition:
        poles = (Sign(pole, ">") for pole in self.poles)
        return all_of(self.condition, *map(Sign, self.limits), *poles)


@dataclass(frozen=True)
class Candidate:
    """A point that may be the minimum wherever its condition holds.

    If it has a `box`, the variables in it are known only as roots of `active` and `slopes`.
    """

    value: sp.Expr
    optimum: Point
    condition: Condition
    expr: sp.Expr
    active: tuple[sp.Expr, ...] = ()
    slopes: tuple[sp.Expr, ...] = ()
    box: Ranges = field(default_factory=dict)
    attained: bool = True
    unique: bool = True
    # Whether the implicit candidates of this piece are all that it has.
    is_alone: bool = False
    objective: int = 0
    # Whether it is proved to be the least of its objective wherever its condition holds.
    is_least: bool = False
    # What keeps the point feasible, if it must stay so even on the borders of its regime.
    guard: Condition = ALWAYS
    # Where it is the least of its own objective, if others compete.
    unrivalled: Condition | None = None
