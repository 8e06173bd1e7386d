"""Every way in which the blocks can lie, with its terms and its jumps."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import Any

import sympy as sp

from yieldline.derivations.bodies.blocks.contacts import Contacts, find_contacts
from yieldline.derivations.bodies.blocks.hodograph import Hodograph, cannot_move, hodographs
from yieldline.derivations.bodies.blocks.loads import BlockLoading
from yieldline.derivations.bodies.blocks.scene import Scene, Shape
from yieldline.derivations.bodies.blocks.steel import steel_terms
from yieldline.derivations.bodies.blocks.surfaces import surface_of
from yieldline.derivations.bodies.blocks.yield_lines import curved_terms, flat_terms, merge_faces
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.geometry.arrangements import (
    MOST_AWKWARD,
    Fits,
    awkwardness,
    explore_arrangements,
    join_arrangements,
)
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.endless import at_infinity
from yieldline.derivations.geometry.facets import Facet, split_facets
from yieldline.derivations.geometry.jumps import jumps_on_reaching
from yieldline.derivations.logic.conditions import Condition, Sign
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.plain import has_room
from yieldline.derivations.terms.arrangement import Arrangement, Jump, Misfit
from yieldline.derivations.terms.loads import Spread
from yieldline.derivations.terms.records import Pushing, Term

# Loaded on use, since polyhedra need SciPy.
_SPACES = {2: "polygons", 3: "polyhedra"}


def block_arrangements(scene: Scene, declared: Domain) -> Iterator[Arrangement[Contacts] | Misfit]:
    """Each arrangement of the blocks, or the reason why it makes no mechanism."""
    if not scene.has_free_shapes:
        yield from _explored(scene, declared, _arranged)
        return
    drawn = [*_explored(scene, declared, _drawn)]
    yield from of_kind(drawn, Misfit)
    apart = (replace(a, layout=each) for a in of_kind(drawn, Arrangement) for each in a.layout)
    for each in of_kind(join_arrangements(apart, declared), Arrangement):
        yield from _moving_as(each.layout, each.limits, scene, declared)


def _moving_as(
    hodograph: Hodograph, limits: dict[Condition, str], scene: Scene, declared: Domain
) -> Iterator[Arrangement[Contacts] | Misfit]:
    """The arrangements of one motion of the free blocks."""
    limits = limits | dict(hodograph.limits)
    domain = declared.extended_by({}, *limits)
    if not has_room(declared.interior(), *limits):
        return
    for found in _explored(replace(scene, shapes=hodograph.shapes), domain, _arranged):
        found = replace(found, limits=limits | found.limits)
        if isinstance(found, Arrangement):
            found = replace(found, has_stated_motions=hodograph.has_stated)
        yield found


def _drawn(scene: Scene, layout: Contacts, space: ModuleType, decider: Decider) -> Arrangement[Any]:
    """Its layout is the list of the hodographs that a load can drive."""

    def can_be_driven(hodograph: Hodograph) -> bool:
        moving = replace(scene, shapes=hodograph.shapes)
        loading = BlockLoading(moving, layout.moving_as(hodograph.shapes), space, decider)
        works = [(load, loading.work(load) or 0) for load in scene.loads]
        dead = sp.Add(*(load.size * work for load, work in works if not load.is_live))
        return any(w != 0 for load, w in works if load.is_live) or decider.domain.sign(-dead) < 1

    found = [h for h in hodographs(scene, layout, decider) if h.has_stated or can_be_driven(h)]
    if not found:
        raise cannot_move(scene)
    return Arrangement(decider.recorded, found, (), ())


def _explored(
    scene: Scene, declared: Domain, work_out: Callable[..., Arrangement[Any]]
) -> Iterator[Arrangement[Any] | Misfit]:
    space = import_module(f"yieldline.derivations.geometry.{_SPACES[scene.dimensions]}")
    named = [(shape.name, shape.corners) for shape in scene.shapes]
    sweeps = dict(_least_sweep(shape, scene) for shape in scene.shapes if shape.spiral)
    domain = declared.extended_by({}, *sweeps).interior()
    surface = surface_of(scene, domain)

    def fit(decider: Decider) -> Fits:
        fits = list(space.fit(named, scene.body, scene.surface, decider))
        return _failing_somewhere(fits, scene, domain) if sweeps else fits

    def arranged(decider: Decider) -> Arrangement[Any]:
        found = work_out(scene, find_contacts(scene, space, surface, decider), space, decider)
        return replace(found, limits=sweeps | found.limits)

    fault = partial(space.outline_fault, named, scene.body, scene.surface)
    return explore_arrangements(
        domain, scene.outlines, fault, fit, arranged, "blocks", scene.is_endless
    )


def _least_sweep(shape: Shape, scene: Scene) -> tuple[Condition, str]:
    """The pole of a straight spiral is at infinity, and near there rounding swamps the work."""
    assert shape.spiral
    if shape.is_fan:
        return Sign(shape.spiral.sweep), f"the sweep of {shape.name} is not negative"
    # A weight's work is a difference of cubes of the radius, so it is swamped sooner.
    has_weight = any(load.spread is Spread.VOLUME for load in scene.loads)
    least = sp.Rational(1, 10**3 if has_weight else 10**5)
    return Sign(shape.spiral.sweep - least), f"the pole of {shape.name} is not at infinity"


def _failing_somewhere(
    fits: list[tuple[Condition, str]], scene: Scene, domain: Domain
) -> list[tuple[Condition, str]]:
    """Among spirals the prover can seldom decide, so samples do.

    A limit missed in this way lets more mechanisms compete, which can only lower the load.
    """
    sound = awkwardness(scene.outlines, domain.points) < MOST_AWKWARD
    return [(fit, why) for fit, why in fits if (sound & ~domain.where(at_infinity(fit))).any()]


def _arranged(
    scene: Scene, found: Contacts, space: ModuleType, decider: Decider
) -> Arrangement[Contacts]:
    terms: list[Term] = [t for c in found.contacts for t in flat_terms(c, scene.thickness, decider)]
    terms += [
        t for shape in scene.shapes if shape.spiral for t in curved_terms(shape, scene, decider)
    ]
    count = len(scene.loads) + len(scene.steel)
    met = {count + contact.joint for contact in found.contacts if contact.joint is not None}
    free = [face.facet for face in found.free]
    for index, points in enumerate(scene.free, count + len(scene.joints)):
        met |= {index} if split_facets(free, Facet(points), decider)[0] else set()
    loading, pushes = BlockLoading(scene, found, space, decider), []
    for index, load in enumerate(scene.loads):
        if (work := loading.work(load)) is not None:
            met.add(index)
            pushes.append((load.is_live, Pushing(load.label, load.size, work)))
    for index, steel in enumerate(scene.steel, len(scene.loads)):
        own = list(steel_terms(steel, scene, found, decider))
        met |= {index} if any(steel.ends or each.stretch != 0 for each in own) else set()
        terms += own
    terms += [push for is_live, push in pushes if not is_live]
    live = [push for is_live, push in pushes if is_live]
    limits = dict(decider.recorded)
    jumps = tuple(_jumps(scene, found, decider))
    return Arrangement(
        limits, found, tuple(merge_faces(terms)), tuple(live), "", frozenset(met), jumps
    )


def _jumps(scene: Scene, layout: Contacts, decider: Decider) -> Iterator[Jump]:
    targets = [(facet, "the surface") for facet in (*layout.outline, *map(Facet, scene.free))]
    targets += [(Facet(points), f"'{label}'") for label, points, _ in scene.joints]
    for contact in layout.contacts:
        facet = contact.face.facet
        if not all(decider.is_zero(part) for p in facet.points for part in contact.jump(p)):
            for target, name in targets:
                yield from jumps_on_reaching(facet, target, f"'{contact.label}' on {name}", decider)
