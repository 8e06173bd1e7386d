"""The geometry of a fan: a cone over a sector of an ellipse, of height 1 at its centre."""

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector, cross, dot, left_of, minus, plus, times
from yieldline.derivations.geometry.facets import Facet, Side
from yieldline.derivations.language.slabs import Arc, Polygon
from yieldline.derivations.logic.conditions import ALWAYS, Condition, Sign, all_of, any_of


def spread(arc: Arc) -> sp.Expr:
    """The product of the half-axes, negative if the arc runs clockwise."""
    return sp.sympify(cross(arc.first, arc.second))


def rim(arc: Arc, steps: int = 48) -> Polygon:
    """Points along the rim of a fan."""
    return tuple(arc.at(arc.sweep * sp.Rational(step, steps)) for step in range(steps + 1))


def slope(arc: Arc, t: sp.Expr) -> Vector:
    """The gradient of the deflection along one ray."""
    return times(1 / spread(arc), left_of(arc.radius(t + sp.pi / 2)))


def on_circle(arc: Arc, point: Vector) -> Vector:
    """The point in coordinates in which the rim is the unit circle, starting on the x axis."""
    arm = minus(point, arc.centre)
    return times(1 / spread(arc), (cross(arm, arc.second), cross(arc.first, arm)))


def wedge(arc: Arc) -> list[Side]:
    """The half-planes between the first and the last ray."""
    end = (sp.cos(arc.sweep), sp.sin(arc.sweep))
    sides = [lambda p: on_circle(arc, p)[1], lambda p: cross(on_circle(arc, p), end)]
    return [] if arc.is_closed else sides


def misses(arc: Arc, point: Vector) -> Condition:
    """The point lies outside the fan, or on its rim."""
    place = on_circle(arc, point)
    return any_of(Sign(dot(place, place) - 1), *(Sign(-keep(point)) for keep in wedge(arc)))


def stays_behind(arc: Arc, edge: Facet) -> Condition:
    """No point of the fan lies on the side of an edge that its normal points to."""
    corners = [arc.centre] if arc.is_closed else [arc.centre, arc.at(0), arc.at(arc.sweep)]
    along = (dot(edge.normal, arc.first), dot(edge.normal, arc.second))
    # The whole ellipse reaches furthest in this direction from its centre.
    furthest = plus(arc.centre, times(along[0], arc.first), times(along[1], arc.second))
    clear = Sign(edge.height(arc.centre) ** 2 - dot(along, along))
    elsewhere = (Sign(-keep(furthest)) for keep in wedge(arc))
    return all_of(ALWAYS, *(Sign(-edge.height(c)) for c in corners), any_of(clear, *elsewhere))
