"""Dissipation: the greatest work that an admissible stress does on a strain.

Where no stress does the greatest work, the work is infinite and the motion is not admissible.
A jump of size 1 at the angle α to a thin band strains it by (sin α ± 1)/2 in its principal
directions.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cmp_to_key

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero, lowest_terms
from yieldline.derivations.algebra.tidying import tidy
from yieldline.derivations.errors import DerivationError, InputError
from yieldline.derivations.language.materials import Material
from yieldline.derivations.logic.conditions import NEVER, Condition, Sign, all_of, any_of
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable_condition, signs_on
from yieldline.derivations.logic.plain import by_factors, has_room, plainest_condition
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.faces import stationary_points
from yieldline.derivations.minimiser.problem import Candidate, Piece
from yieldline.derivations.work.stresses import RoundCone, admissible_stresses

# α and its sine. No declared name can clash with them, as none may begin with an underscore.
ANGLE, OPENING = sp.symbols("_angle _opening", real=True)
Branches = tuple[tuple[sp.Expr, Condition], ...]


@dataclass(frozen=True)
class Dissipation:
    """Each formula for the work, with where it holds."""

    branches: Branches
    admissible: Condition
    # The same for display: (formula, SymPy inequalities).
    written: tuple[tuple[sp.Expr, sp.Basic], ...]


def band_strains(opening: sp.Expr) -> list[sp.Expr]:
    """The principal strains in the plane of a unit jump, across a band of unit thickness."""
    return [(opening + 1) / 2, (opening - 1) / 2]


def line_dissipation(material: Material, parameters: Domain) -> Dissipation:
    """The dissipation for each unit of a yield line's area and jump, in OPENING."""
    motions = Domain(
        {OPENING: Range(-sp.S.One, sp.S.One), **parameters.ranges}, parameters.facts
    ).interior()
    strains = band_strains(OPENING)
    if material.state != "plane stress":
        strains.insert(1, sp.S.Zero)
    if material.state == "on its surface":
        strains = [OPENING, sp.sqrt(1 - OPENING**2)]
    branches = _greatest_work(material, strains, motions)
    admissible = plainest_condition(any_of(*(when for _, when in branches)), motions)
    if not branches:
        # A material that keeps its volume admits sliding alone.
        sliding = all_of(Sign(OPENING), Sign(-OPENING))
        found = _greatest_work(material, [e.xreplace({OPENING: 0}) for e in strains], motions)
        branches = tuple((work, all_of(when, sliding)) for work, when in found)
        admissible = any_of(*(when for _, when in branches))
    if not branches:
        raise InputError(f"'{material}' resists every motion with infinite work. Check its signs.")
    sine = {sp.sqrt(1 - OPENING**2): sp.cos(ANGLE), OPENING: sp.sin(ANGLE)}
    written = [
        (work.xreplace(sine), readable_condition(when, motions).xreplace(sine))
        for work, when in branches
    ]
    slides = {(sp.sin(ANGLE) >= 0) & (sp.sin(ANGLE) <= 0): sp.Eq(sp.sin(ANGLE), 0)}
    written = [(work, slides.get(when, when)) for work, when in written]
    return Dissipation(branches, admissible, tuple(written))


def field_dissipation(
    material: Material, strains: list[sp.Expr], domain: Domain, label: str
) -> Dissipation:
    """The dissipation for each unit of volume, under these principal strains."""

    def larger_first(first: sp.Expr, second: sp.Expr) -> int:
        if not domain.sign(second - first):
            raise InputError(
                f"Either of the strains {first} and {second} in '{label}' can be the larger. "
                "Narrow the ranges, or declare a mechanism for each order."
            )
        return domain.sign(second - first)

    inside = domain.interior()
    branches = _greatest_work(material, sorted(strains, key=cmp_to_key(larger_first)), inside)
    return Dissipation(
        branches, plainest_condition(any_of(*(when for _, when in branches)), inside), ()
    )


def _apex(
    cone: RoundCone, piece: Piece, others: list[sp.Expr], domain: Domain
) -> Iterator[Candidate]:
    """The tip of a cone, if it has one. It does most work on the strains in the opposite cone."""
    stresses = [stress for stress in piece.box if cone.limit.has(stress)]
    form = sp.hessian(cone.limit, stresses)
    if is_zero(determinant := form.det(method="berkowitz")):
        raise InputError(
            "A round cone that ends in an edge is not derived. Let its root hold the differences "
            "of all stresses, or write it in two stresses for plane stress."
        )
    inverse = form.adjugate() / determinant
    slopes, axis, strains = (
        sp.Matrix([each]).jacobian(stresses).xreplace(dict.fromkeys(stresses, 0))
        for each in (cone.limit, cone.strength, -piece.expr)
    )
    tip = dict(zip(stresses, map(lowest_terms, -inverse * slopes.T), strict=True))
    if is_zero(cone.limit.xreplace(tip)) and is_zero(cone.strength.xreplace(tip)):
        within = ((strains * inverse * strains.T)[0], -(axis * inverse * strains.T)[0])
        met = (
            limit.xreplace(tip) for limit in others if limit.free_symbols & {*piece.box} <= {*tip}
        )
        condition = all_of(*(Sign(lowest_terms(sp.sympify(each))) for each in (*within, *met)))
        yield Candidate(lowest_terms(piece.expr.xreplace(tip)), tip, condition, piece.expr)


def _greatest_work(material: Material, strains: list[sp.Expr], domain: Domain) -> Branches:
    stresses = admissible_stresses(material, domain)
    unknowns, cones = stresses.unknowns, stresses.cones
    work = sp.Add(*(stress * strain for stress, strain in zip(unknowns, strains, strict=False)))
    limits = (*stresses.limits, *(cone.limit for cone in cones))
    # A cone is smooth but for its apex, where its strength is zero.
    piece = Piece(-work, dict.fromkeys(unknowns, Range()), limits, tuple(c.strength for c in cones))
    apexes = (apex for cone in cones for apex in _apex(cone, piece, stresses.limits, domain))
    found: dict[sp.Expr, Condition] = {}
    # The problem is convex, so every stationary point is a greatest one.
    for candidate in (*stationary_points(piece, domain), *apexes):
        if candidate.box:
            raise DerivationError(
                f"The dissipation of '{material}' has no closed form. "
                "State the condition in linear and quadratic inequalities."
            )
        if has_room(domain, by_factors(candidate.condition, domain)):
            value = next((w for w in found if is_zero(w + candidate.value)), -candidate.value)
            found[value] = any_of(found.get(value, NEVER), candidate.condition)
    branches = [
        (tidy(w, signs_on(domain, when)), plainest_condition(when, domain))
        for w, when in found.items()
    ]
    branches = [(value, when) for value, when in branches if when != NEVER]
    branches.sort(key=lambda b: -domain.values(strains[0])[domain.where(b[1])].sum())
    return tuple(branches)
