"""The dissipation in a yield line, derived from the yield condition.

A jump of size 1 at the angle α to a thin band strains it by (sin α ± 1)/2 in its principal
directions. The dissipation is the greatest work that an admissible stress does on that strain.
Where no stress does the greatest work, the work is infinite and the motion is not admissible.
"""

from dataclasses import dataclass
from itertools import permutations

import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.tidying import tidy
from yieldline.derivations.errors import DerivationError
from yieldline.derivations.language.materials import PRINCIPAL_STRESSES
from yieldline.derivations.logic.conditions import Condition, Sign, any_of, from_sympy, signs
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable, signs_on
from yieldline.derivations.logic.plain import has_room, plain
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.faces import stationary_points
from yieldline.derivations.minimiser.problem import Piece

# sin α. No declared name can clash with it, as none may begin with an underscore.
OPENING = sp.Symbol("_opening", real=True)
ANGLE = sp.Symbol("_angle", real=True)


@dataclass(frozen=True)
class Dissipation:
    """The work for each unit of area and of jump, as (formula, where it holds), in OPENING."""

    branches: tuple[tuple[sp.Expr, Condition], ...]
    admissible: Condition
    # The same for display, in the angle ANGLE: (formula, SymPy inequalities).
    written: tuple[tuple[sp.Expr, sp.Basic], ...]


def dissipation(inequalities: list[sp.Basic], state: str, parameters: Domain) -> Dissipation:
    """`inequalities` are in the plain symbols of PRINCIPAL_STRESSES."""
    motions = Domain(
        {OPENING: Range(-sp.S.One, sp.S.One), **parameters.ranges}, parameters.facts
    ).opened()
    piece = _work_of_stresses(inequalities, state, motions)
    found: dict[sp.Expr, Condition] = {}
    # The problem is convex, so every stationary point is a greatest one.
    for candidate in stationary_points(piece, motions):
        if candidate.box:
            raise DerivationError("The dissipation of this yield condition has no closed form.")
        if has_room(motions, candidate.condition):
            work = next((w for w in found if is_zero(w + candidate.value)), -candidate.value)
            found[work] = any_of(found.get(work, any_of()), candidate.condition)
    branches = [
        (tidy(w, signs_on(motions, when)), plain(when, motions)) for w, when in found.items()
    ]
    branches = [(work, when) for work, when in branches if has_room(motions, when)]
    branches.sort(key=lambda branch: -motions.values(OPENING)[motions.where(branch[1])].sum())
    sine = {OPENING: sp.sin(ANGLE)}
    return Dissipation(
        tuple(branches),
        plain(any_of(*(when for _, when in branches)), motions),
        tuple(
            (work.xreplace(sine), readable(when, motions).xreplace(sine)) for work, when in branches
        ),
    )


def _work_of_stresses(inequalities: list[sp.Basic], state: str, motions: Domain) -> Piece:
    """Minus the work, over the stresses that meet the yield condition."""
    symbols = [stress.plain for stress in PRINCIPAL_STRESSES]
    greatest, across, least = (sp.Symbol(f"_{symbol}", real=True) for symbol in symbols)
    # In an isotropic material the stresses that do most work are ordered as the strains are.
    order = [greatest - across, across - least]
    if state == "plane stress":
        across, order = sp.S.Zero, [greatest - least]
    box = {stress: Range() for stress in (greatest, across, least) if stress != 0}
    margins = [sign.expr for each in inequalities for sign in signs(from_sympy(each))]
    limits = [
        sp.sympify(margin.xreplace(dict(zip(symbols, stresses, strict=True))))
        for stresses in permutations((greatest, across, least))
        for margin in margins
    ]
    limits = list(dict.fromkeys([*order, *limits]))
    stresses = motions.extended(box)
    for limit in reversed(limits.copy()):
        others = [other for other in limits if other != limit]
        if not stresses.possible(*map(Sign, others), Sign(-limit, ">")):
            limits = others
    work = greatest * (OPENING + 1) / 2 + least * (OPENING - 1) / 2
    return Piece(-work, box, tuple(limits))
