"""The stretches of which a material's best surfaces are made, in order of rising slope.

The shear stress C/r falls as the surface widens, so the stress travels along the material's
envelope towards pure tension. A straight part of the envelope gives a cone, and a curved part an
arc. Beyond the envelope's last corner the surface is flat.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.radicals import radicands, simplify_roots
from yieldline.derivations.algebra.tidying import tidy
from yieldline.derivations.bodies.plugs.arcs import Meridian, arc_of
from yieldline.derivations.bodies.plugs.branches import BranchOrder, branch_orders
from yieldline.derivations.logic.conditions import holds
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable_condition, signs_on
from yieldline.derivations.minimiser.steps import Let, inline_steps
from yieldline.derivations.work.dissipation import OPENING, Dissipation


@dataclass(frozen=True)
class State:
    """The slope of the surface, and the stresses on it."""

    slope: sp.Expr
    shear: sp.Expr
    normal: sp.Expr


@dataclass(frozen=True)
class Stretch:
    """A cone, an arc or a flat part of a surface.

    The first starts at an infinite stress. A cone has one `work` G throughout.
    """

    kind: Literal["cone", "arc", "flat"]
    start: State
    end: State
    work: sp.Expr = sp.S.Zero
    arc: Meridian | None = None

    @property
    def name(self) -> str:
        if self.arc is None or self.arc.radius_at_depth is None:
            return "cylinder" if self.end.slope == 0 else self.kind
        radius = self.arc.radius_at_depth
        return "catenary" if radius.has(sp.cosh) else "exponential" if radius.has(sp.exp) else "arc"


@dataclass(frozen=True)
class Profile:
    """The stretches that a material's best surfaces can have, where a condition holds."""

    condition: sp.Basic
    stretches: tuple[Stretch, ...]


class Names:
    """Symbols that clash with no declared one, and the constants named so far."""

    def __init__(self, taken: set[str]) -> None:
        self.taken = set(taken)
        self.constants: list[Let] = []

    def free(self, name: str) -> sp.Symbol:
        while name in self.taken:
            name += "_s"
        return sp.Symbol(name, real=True)

    def constant(self, stem: str, value: sp.Expr) -> sp.Expr:
        if value.is_number:
            return value
        for known in self.constants:
            if known.expr == value and known.symbol.name.startswith(f"{stem}_"):
                return known.symbol
        number = next(n for n in range(1, 1000) if f"{stem}_{n}" not in self.taken)
        # Only a normal stress takes either sign. The rest can be drawn out of roots.
        symbol = sp.Symbol(f"{stem}_{number}", real=True, positive=stem != "sigma" or None)
        self.constants.append(Let(symbol, value, is_constant=True))
        self.taken.add(f"{stem}_{number}")
        return self.constants[-1].symbol


def profiles(law: Dissipation, domain: Domain, names: Names) -> list[Profile]:
    """The profiles of a material, one for each order of its formulas."""
    inner = domain.interior()
    return [
        Profile(readable_condition(order.condition, domain), _stretches(law, order, inner, names))
        for order in branch_orders(law, inner)
    ]


def _stretches(
    law: Dissipation, order: BranchOrder, whole: Domain, names: Names
) -> tuple[Stretch, ...]:
    domain = whole.extended_by({}, order.condition).interior()
    if not order.branches:
        # The material keeps its volume, and admits sliding alone.
        sliding = {**domain.points, OPENING: 0.0}
        work = next(work for work, when in law.branches if holds(when, sliding).all())
        start, end = (State(sp.S.Zero, sp.oo, normal) for normal in (-sp.oo, sp.oo))
        return (Stretch("cone", start, end, work),)

    def short(expr: sp.Expr) -> sp.Expr:
        return tidy(simplify_roots(expr, domain.sign), signs_on(domain))

    def same(first: sp.Expr, second: sp.Expr) -> bool:
        """Both are analytic, so they are equal everywhere if they are at most samples."""
        a, b = (domain.values(inline_steps(e, names.constants)) for e in (first, second))
        return bool(np.isclose(a, b, rtol=1e-9, atol=0).mean() > 0.5)

    def state_on(arc: Meridian, slope: sp.Expr) -> State:
        if slope == 0 and arc.shear(slope).has(sp.zoo):
            return State(slope, sp.oo, -sp.oo)
        stresses = [arc.shear(slope), arc.normal(slope)]
        if not slope.is_Symbol:
            stresses = [short(stress) if stress.has(sp.tan) else stress for stress in stresses]
        return State(slope, *map(names.constant, ("tau", "sigma"), stresses))

    def slope_at(sine: sp.Expr) -> sp.Expr:
        if not radicands(sine):
            return short(sine / sp.sqrt(1 - sine**2))
        return names.constant("p", 1 / sp.sqrt(short(1 / sine) ** 2 - 1))

    slopes = [slope_at(sine) for _, sine in order.branches]
    found: list[Stretch] = []
    last = State(slopes[0], sp.oo, -sp.oo)
    for (formula, sine), slope, following in zip(
        order.branches, slopes, [*slopes[1:], None], strict=True
    ):
        arc, tension = arc_of(formula, domain, names.constant)
        start = state_on(arc, slope)
        if same(start.shear, last.shear):
            start = last
        else:
            work = short(formula.xreplace({OPENING: sine}) / sp.sqrt(1 - sine**2))
            found.append(Stretch("cone", last, start, work))
        if following is not None:
            last = state_on(arc, following)
        else:
            level = arc.shear.expr.as_independent(*arc.shear.variables, as_Add=True)[0]
            last = State(sp.oo, level if arc.depth is None else sp.S.Zero, tension)
        if arc.depth is not None:
            found.append(Stretch("arc", start, last, arc=arc))
        elif following is None:
            found.append(Stretch("flat", last, State(sp.oo, sp.S.Zero, tension)))
    return tuple(found)
