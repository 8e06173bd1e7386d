"""The stresses that a material admits, as smooth concave limits."""

from dataclasses import dataclass
from itertools import combinations, permutations

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.factoring import is_zero
from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.materials import Material
from yieldline.derivations.logic.conditions import (
    Condition,
    Sign,
    all_of,
    conjuncts,
    from_sympy,
    holds,
    substitute,
    symbols_in,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.pieces import smooth_cases
from yieldline.derivations.terms.notation import in_plain_symbols

# No declared name can clash with these, as none may begin with an underscore.
STRESSES = sp.symbols("_stress_1:4", real=True)


def can_hold(condition: Condition, domain: Domain) -> bool:
    """Like Domain.possible, for conditions with kinks."""
    return any(True for _ in smooth_cases(sp.S.Zero, condition, domain))


@dataclass(frozen=True)
class RoundCone:
    """A root of a sum of squares is at most a `strength`, which is linear in the stresses."""

    strength: sp.Expr
    # The square of the strength, less that of the root.
    limit: sp.Expr


@dataclass(frozen=True)
class Stresses:
    """The `unknowns`, led by the stresses from the greatest down, and what they must meet."""

    unknowns: list[sp.Symbol]
    # None of these may be negative.
    limits: list[sp.Expr]
    cones: list[RoundCone]


def admissible_stresses(material: Material, domain: Domain) -> Stresses:
    """The stresses that a material admits. Refuses a condition that is not convex."""
    condition, state = material.condition, material.state
    unknowns = list(STRESSES if state in ("plane strain", "in space") else STRESSES[:2])
    if state == "on its surface":
        orders = [(unknowns[0], side * unknowns[1]) for side in (1, -1)]
        limits = [unknowns[1]]
    else:
        # In an isotropic material the stresses that do most work are ordered as the strains are.
        orders = list(permutations([*unknowns, sp.S.Zero][: len(condition.stresses)]))
        limits = [unknowns[i] - unknowns[i + 1] for i in range(len(unknowns) - 1)]
    stated = all_of(*(from_sympy(in_plain_symbols(each)) for each in condition.inequalities))
    symbols = [stress.plain for stress in condition.stresses]
    whole = all_of(*(substitute(stated, dict(zip(symbols, o, strict=True))) for o in orders))
    stresses = domain.extended_by(dict.fromkeys(unknowns, Range()))
    if not can_hold(substitute(whole, dict.fromkeys(unknowns, sp.S.Zero)), domain):
        raise InputError(f"'{condition.name}' does not admit zero stress. Check its signs.")
    if not all(isinstance(part, Sign) for part in conjuncts(whole)):
        raise _not_convex(condition.name, whole, unknowns, stresses)
    cones: list[RoundCone] = []
    for margin in (part.expr for part in conjuncts(whole) if isinstance(part, Sign)):
        if (cone := _as_cone(margin, unknowns, stresses)) is None:
            limits.append(_squared(margin, unknowns))
        elif not any(is_zero(cone.limit - other.limit) for other in cones):
            cones.append(cone)
    limits = list(dict.fromkeys(limits))
    for limit in reversed(limits.copy()):
        others = [other for other in limits if other != limit]
        if not can_hold(all_of(*map(Sign, others), Sign(-limit, ">")), stresses):
            limits = others
    smooth = _without_kinks(limits, unknowns, domain)
    if smooth is None or not all(_is_concave(limit, smooth[0], domain) for limit in smooth[1]):
        raise _not_convex(condition.name, whole, unknowns, stresses)
    return Stresses(*smooth, cones)


def _as_cone(margin: sp.Expr, unknowns: list[sp.Symbol], domain: Domain) -> RoundCone | None:
    """U − V√R is concave if U is linear and R is a quadratic that is never negative."""
    roots = [p for p in margin.atoms(sp.Pow) if p.exp == sp.S.Half and p.has(*unknowns)]
    if len(roots) != 1:
        return None
    root, square = sp.Dummy(real=True), roots[0].base
    linear = margin.xreplace({roots[0]: root})
    strength, factor = linear.xreplace({root: 0}), -linear.diff(root)
    if factor.has(root, *unknowns) or domain.sign(factor) < 1 or domain.sign(square) < 1:
        return None
    for part, degree in ((strength, 1), (square, 2)):
        if not part.is_polynomial(*unknowns) or sp.Poly(part, *unknowns).total_degree() != degree:
            return None
    return RoundCone(strength, sp.expand(strength**2 - factor**2 * square))


def _squared(margin: sp.Expr, unknowns: list[sp.Symbol]) -> sp.Expr:
    """U − V√R as U² − V²R, which is the same limit where U is a strength."""
    strength, rest = margin.as_independent(*unknowns, as_Add=True)
    is_root = not rest.is_Add and rest.as_coeff_Mul()[0] < 0 and radicands(rest)
    return strength**2 - rest**2 if is_root and not radicands(rest**2) else margin


def _without_kinks(
    limits: list[sp.Expr], unknowns: list[sp.Symbol], domain: Domain
) -> tuple[list[sp.Symbol], list[sp.Expr]] | None:
    """Replace each Max or Abs by an unknown at least its arguments. None if that would differ."""
    nodes = sp.preorder_traversal(sp.Tuple(*limits))
    kink = next(
        (n for n in nodes if isinstance(n, sp.Max | sp.Min | sp.Abs) and n.has(*unknowns)), None
    )
    if kink is None:
        return unknowns, limits
    side = -1 if isinstance(kink, sp.Min) else 1
    bound = sp.Symbol(f"_bound_{len(unknowns)}", real=True)
    arguments = (kink.args[0], -kink.args[0]) if isinstance(kink, sp.Abs) else kink.args
    above = [side * (bound - argument) for argument in arguments]
    limits = [limit.xreplace({kink: bound}) for limit in limits]
    wider = domain.extended_by(dict.fromkeys([*unknowns, bound], Range()), *map(Sign, above))
    if any(can_hold(Sign(side * limit.diff(bound), ">"), wider) for limit in limits):
        return None
    return _without_kinks([*limits, *above], [*unknowns, bound], domain)


def _is_concave(limit: sp.Expr, unknowns: list[sp.Symbol], domain: Domain) -> bool:
    if not limit.is_polynomial(*unknowns):
        return False
    bending = -sp.hessian(limit, unknowns)
    if bending.is_zero_matrix:
        return True
    stresses = domain.extended_by(dict.fromkeys(unknowns, Range()))
    indices = range(len(unknowns))
    rows = (list(chosen) for count in indices for chosen in combinations(indices, count + 1))
    return not any(stresses.possible(Sign(-bending[r, r].det(), ">")) for r in rows)


def _not_convex(
    name: str, whole: Condition, unknowns: list[sp.Symbol], domain: Domain
) -> InputError:
    """Look for two admissible stresses with an inadmissible one halfway between."""
    first = domain.points
    for shift in range(1, 20):
        second = {s: np.roll(v, shift) if s in unknowns else v for s, v in first.items()}
        middle = {s: (first[s] + second[s]) / 2 for s in first}
        found = np.flatnonzero(holds(whole, first) & holds(whole, second) & ~holds(whole, middle))
        if found.size:
            a, b = (", ".join(f"{p[s][found[0]]:.3g}" for s in unknowns) for p in (first, second))
            given = ", ".join(
                f"{s} = {first[s][found[0]]:.3g}"
                for s in first
                if s in symbols_in(whole) - {*unknowns}
            )
            return InputError(
                f"The yield condition '{name}' is not convex: it admits the stresses ({a}) and "
                f"({b}) but not their mean{given and f', for {given}'}. The upper bound theorem "
                "needs a convex condition; check its signs."
            )
    return InputError(
        f"The yield condition '{name}' could not be shown to be convex. Write it as inequalities "
        "that all hold, each a convex polynomial of the stresses at most a strength. Max and Abs "
        "may be used. Write a round cone with its root: sqrt(J_2) + alpha * I_1 <= k."
    )
