"""Every way in which the blocks can lie, with its terms and its jumps."""

from collections.abc import Iterator
from functools import partial
from importlib import import_module
from types import ModuleType

import sympy as sp

from yieldline.derivations.bodies.blocks.contacts import Contacts, find_contacts
from yieldline.derivations.bodies.blocks.loads import BlockLoading
from yieldline.derivations.bodies.blocks.scene import Scene, Shape
from yieldline.derivations.bodies.blocks.steel import steel_terms
from yieldline.derivations.bodies.blocks.surfaces import surface_of
from yieldline.derivations.bodies.blocks.yield_lines import curved_terms, flat_terms, merge_faces
from yieldline.derivations.geometry.arrangements import (
    MOST_AWKWARD,
    Fits,
    awkwardness,
    explore_arrangements,
)
from yieldline.derivations.geometry.deciding import Decider
from yieldline.derivations.geometry.endless import at_infinity
from yieldline.derivations.geometry.facets import Facet, split_facets
from yieldline.derivations.geometry.jumps import jumps_on_reaching
from yieldline.derivations.logic.conditions import Condition, Sign
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.terms.arrangement import Arrangement, Jump, Misfit
from yieldline.derivations.terms.loads import Spread
from yieldline.derivations.terms.records import Pushing, Term

# Loaded on use, since polyhedra need SciPy.
_SPACES = {2: "polygons", 3: "polyhedra"}


def block_arrangements(scene: Scene, declared: Domain) -> Iterator[Arrangement[Contacts] | Misfit]:
    """Each arrangement of the blocks, or the reason why it makes no mechanism."""
    space = import_module(f"yieldline.derivations.geometry.{_SPACES[scene.dimensions]}")
    named = [(shape.name, shape.corners) for shape in scene.shapes]
    sweeps = dict(_least_sweep(shape, scene) for shape in scene.shapes if shape.spiral)
    domain = declared.extended_by({}, *sweeps).interior()

    def fit(decider: Decider) -> Fits:
        fits = list(space.fit(named, scene.body, scene.surface, decider))
        return _failing_somewhere(fits, scene, domain) if sweeps else fits

    fault = partial(space.outline_fault, named, scene.body, scene.surface)
    arranged = partial(_arranged, scene, space, surface_of(scene, domain), sweeps)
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
    scene: Scene,
    space: ModuleType,
    surface: list[Facet],
    limits: dict[Condition, str],
    decider: Decider,
) -> Arrangement[Contacts]:
    found = find_contacts(scene, space, surface, decider)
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
    limits = limits | decider.recorded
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
