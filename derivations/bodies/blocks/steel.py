"""The terms of steel among blocks: what each yield line stretches."""

from collections import Counter
from collections.abc import Iterator

import sympy as sp

from yieldline.derivations.algebra.vectors import dot, minus, plus, times
from yieldline.derivations.bodies.blocks.contacts import Contact, Contacts
from yieldline.derivations.bodies.blocks.scene import PlacedSteel, Scene
from yieldline.derivations.errors import InputError
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.facets import Facet, clip, is_within, opposite
from yieldline.derivations.terms.integration import motion_along
from yieldline.derivations.terms.records import Stretching


def steel_terms(
    steel: PlacedSteel, scene: Scene, layout: Contacts, decider: Decider
) -> Iterator[Stretching]:
    """One term for each different stretch. There is none for steel that crosses no yield line."""
    if any(shape.spiral for shape in scene.shapes):
        raise InputError(
            f"'{steel.label}' cannot be placed among spirals and fans. Give its `stretch`."
        )
    stretches: list[sp.Expr] = []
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
