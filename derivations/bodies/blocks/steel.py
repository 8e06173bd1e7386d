"""The terms of steel among blocks: what each yield line stretches."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

import sympy as sp

from yieldline.derivations.algebra.vectors import complex_times, cross, dot, minus, plus, times
from yieldline.derivations.bodies.blocks.contacts import Contact, Contacts
from yieldline.derivations.bodies.blocks.scene import PlacedSteel, Scene, Shape
from yieldline.derivations.errors import InputError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, clip, is_within, opposite
from yieldline.derivations.terms.integration import motion_along
from yieldline.derivations.terms.records import Stretching


def steel_terms(
    steel: PlacedSteel, scene: Scene, layout: Contacts, decider: Decider
) -> Iterator[Stretching]:
    """One term for each different stretch. There is none for steel that crosses no yield line."""
    curved = [shape for shape in scene.shapes if shape.spiral]
    if curved and steel.ends:
        raise InputError(
            f"'{steel.label}' cannot be placed among spirals and fans. Give its `stretch`, or "
            "declare it as SmearedSteel with a `direction`."
        )
    across = (each for shape in curved for each in _across_curve(steel, shape, decider))
    stretches = [decider.simplify(each) * scene.thickness for each in across]
    for contact in layout.contacts:
        own = (
            _of_bar(steel, contact, layout, decider)
            if steel.ends
            else _of_layer(steel, contact, scene.thickness, decider)
        )
        stretches += map(decider.simplify, own)
    totals = Counter(stretches)
    for stretch, count in totals.items():
        if stretch != 0 or len(totals) == 1:
            yield Stretching(steel.label, count * steel.yield_force, stretch, steel.tension_only)


def _across_curve(steel: PlacedSteel, shape: Shape, decider: Decider) -> list[sp.Expr]:
    """Across a piece of a spiral, bars stretch by the rate of turning times the rise of h²/2.

    h is a bar's distance from the pole. The shear in a fan stretches them as much again.
    """
    spiral, direction = shape.spiral, decider.unit(steel.direction)
    assert spiral
    arms = [minus(end, spiral.pole) for end in (spiral.start, spiral.end)]
    tangent = (sp.sin(spiral.phi), spiral.sense * sp.cos(spiral.phi))
    headings = [complex_times(tangent, arm) for arm in arms]
    first, last, rise, last_rise = (
        decider.simplify(cross(direction, each)) for each in (*arms, *headings)
    )
    # Between its ends, h² may fall to zero once and reach a peak once.
    stops = [sp.S.Zero] * (decider.sign(first) * decider.sign(last) < 0)
    if decider.sign(rise) * decider.sign(last_rise) < 0:
        growth = sp.S.One
        if spiral.phi != 0:
            slope = decider.simplify(spiral.sense * dot(direction, headings[0]) / rise)
            growth = sp.exp((sp.pi + 2 * sp.atan(slope)) * sp.tan(spiral.phi))
        peak = dot(arms[0], arms[0]) * growth * sp.cos(spiral.phi) ** 2
        stops.insert(0 if decider.sign(first) * decider.sign(rise) >= 0 else len(stops), peak)
    rate = spiral.sense * shape.spin
    rises = [rate * (b - a) / 2 for a, b in pairwise([first**2, *stops, last**2])]
    return rises * (2 if shape.is_fan else 1)


def _of_bar(
    bar: PlacedSteel, contact: Contact, layout: Contacts, decider: Decider
) -> Iterator[sp.Expr]:
    facet, (start, end) = contact.face.facet, bar.ends
    before, after = facet.height(start), facet.height(end)
    if decider.is_zero(after - before):
        return
    point = plus(start, times(before / (before - after), minus(end, start)))
    if not is_within(point, [*facet.sides(), *Facet(bar.ends).sides()], decider):
        return
    # Along the body's surface a bar meets one line at its end, but inside it meets several.
    if any(decider.is_zero(keep(point)) for keep in facet.sides()) and any(
        decider.is_zero(other.height(point)) and is_within(point, other.sides(), decider)
        for other in (each.face.facet for each in layout.contacts if each is not contact)
    ):
        raise InputError(
            f"'{bar.label}' runs through an end of '{contact.label}', where yield lines meet. "
            "Move it a little."
        )
    if decider.sign(before) and decider.sign(after):
        yield decider.sign(after) * dot(contact.jump(point), decider.unit(bar.direction))


def _of_layer(
    steel: PlacedSteel, contact: Contact, thickness: sp.Expr, decider: Decider
) -> Iterator[sp.Expr]:
    facet, direction = contact.face.facet, decider.unit(steel.direction)
    stretch = motion_along(direction, contact.jump)
    pieces = [facet.points]
    if not all(decider.is_zero(stretch(p) - stretch(facet.points[0])) for p in facet.points):
        pieces = [clip(facet.points, keep, decider) for keep in (stretch, opposite(stretch))]
    for points in filter(None, pieces):
        total = sum(dot(n, direction) * stretch(c) for n, c in Facet(points).elements())
        yield total * thickness
