"""What the minimiser is asked, and the candidates that it finds on the way."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.logic.conditions import ALWAYS, Condition, Sign, all_of
from yieldline.derivations.logic.ranges import Ranges

Point = Mapping[sp.Symbol, sp.Expr]


@dataclass(frozen=True)
class Objective:
    """An expression to minimise over its variables' ranges, under a constraint."""

    expr: sp.Expr
    variables: Ranges
    constraint: Condition = ALWAYS
    name: str = ""

    @property
    def feasible(self) -> Condition:
        limits = [limit for x, span in self.variables.items() for limit in span.limits(x)]
        return all_of(*limits, self.constraint)


@dataclass(frozen=True)
class Problem:
    """The least of several objectives, for all parameters in their ranges that meet the facts."""

    objectives: tuple[Objective, ...]
    parameters: Ranges
    facts: Condition = ALWAYS


@dataclass(frozen=True)
class Piece:
    """A part of an objective's range on which it is smooth.

    `limits` and `poles` are never negative on the piece. Where a limit is zero the
    objective has a value; where a pole is zero it may have none.
    """

    expr: sp.Expr
    box: Ranges
    limits: tuple[sp.Expr, ...]
    poles: tuple[sp.Expr, ...] = ()
    condition: Condition = ALWAYS

    @property
    def regular(self) -> Condition:
        poles = (Sign(pole, ">") for pole in self.poles)
        return all_of(self.condition, *map(Sign, self.limits), *poles)


@dataclass(frozen=True)
class Candidate:
    """A point that may be the minimum wherever its condition holds.

    If it has `unknowns`, they are roots of its `equations`, and the rest is written in them.
    """

    value: sp.Expr
    optimum: Point
    condition: Condition
    expr: sp.Expr
    active: tuple[sp.Expr, ...] = ()
    equations: tuple[sp.Expr, ...] = ()
    unknowns: tuple[sp.Symbol, ...] = ()
    attained: bool = True
    unique: bool = True
    objective: int = 0
