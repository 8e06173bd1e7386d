"""Measure the panels' rotations for each unit of their axes' lengths.

A gradient is a rotation over a length, which is a square root where the axis is oblique. Several
such roots make the algebra very slow, and variables that absorb them leave none.
"""

from collections.abc import Collection
from dataclasses import replace
from itertools import count
from typing import TypeVar

import sympy as sp

from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.algebra.vectors import dot
from yieldline.derivations.bodies.slabs.plan import Plan, Tile
from yieldline.derivations.geometry.facets import Facet
from yieldline.derivations.language.quantities import Quantity, ratio
from yieldline.derivations.logic.ranges import Ranges

AnyPlan = TypeVar("AnyPlan", bound=Plan)


def axis_length(tile: Tile) -> sp.Expr:
    """The distance between the two points of a tile's axis."""
    normal = Facet(tile.axis).normal
    return sp.sqrt(sp.factor(dot(normal, normal)))


def in_rates(
    plan: AnyPlan, variables: Ranges, taken: Collection[str]
) -> tuple[AnyPlan, tuple[Quantity, ...]]:
    """The plan in new variables, if its `turns` would bring several roots, and those variables."""
    turning = [tile for tile in plan.tiles if tile.turns is not None]
    factors = {tile: sp.sympify(tile.turns).as_coeff_Mul()[1] for tile in turning}
    if not turning or any(axis_length(tile).has(*variables) for tile in turning):
        return plan, ()
    first = min(turning, key=lambda tile: factors[tile] in variables)
    scales: dict[sp.Symbol, sp.Expr] = {}
    for tile, x in factors.items():
        if x in variables and variables[x].low.is_nonnegative:
            scales.setdefault(x, axis_length(tile) / axis_length(first))
    scales = {x: scale for x, scale in scales.items() if has_root(scale)}
    if len(set(scales.values())) < 2:
        return plan, ()
    names = (name for n in count(1) if (name := f"kappa_{n}") not in taken)
    added = {
        x: ratio(name, f"{x} for each unit of its axis, that of {first.name} being 1", above=0)
        for x, name in zip(scales, names, strict=False)
    }
    restated = {x: added[x].plain * scale for x, scale in scales.items()}
    plan = with_values(plan, restated)
    tiles = (
        tile if tile.turns is None else replace(tile, turns=tile.turns * axis_length(first))
        for tile in plan.tiles
    )
    return replace(plan, tiles=tuple(tiles), restated=tuple(restated.items())), (*added.values(),)


def has_root(expr: sp.Expr) -> bool:
    """Whether an expression holds a root, of numbers or of symbols."""
    return any(map(is_root, sp.preorder_traversal(expr)))
