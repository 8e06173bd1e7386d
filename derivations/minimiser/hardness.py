"""Tell in advance where a search for closed forms would only cost time."""

from collections.abc import Iterator
from itertools import combinations

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise
from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.algebra.unfolding import TRIGONOMETRIC
from yieldline.derivations.logic.conditions import Sign, all_of
from yieldline.derivations.logic.ranges import Ranges
from yieldline.derivations.minimiser.problem import Candidate, Piece

_MOST_TERMS = 24


def is_hopeless(expr: sp.Expr, variables: Ranges) -> bool:
    """Whether a search for closed forms would only cost time. That takes several variables, and a
    slope that is transcendental, or long and with roots, or long and in three variables or more.
    """
    rooted = any(radicand.has(*variables) for radicand in radicands(expr))
    are_many = len(expr.free_symbols & variables.keys()) > 2
    if len(variables) < 2 or not (rooted or are_many or _mixes(expr, variables)):
        return False
    for factor in (f for x in variables for f in factorise(expr.diff(x)).above):
        roots = [radicand for radicand in radicands(factor) if radicand.has(*variables)]
        terms = sum(len(sp.Add.make_args(sp.expand(part))) for part in (factor, *roots))
        is_tangled = roots or (are_many and _is_curved_in_three(factor, variables))
        if _mixes(factor, variables) or (is_tangled and terms > _MOST_TERMS):
            return True
    return False


def _is_curved_in_three(factor: sp.Expr, variables: Ranges) -> bool:
    """Whether it holds three variables or more, and is linear in none of them."""
    held = factor.free_symbols & variables.keys()
    return len(held) > 2 and all(factor.diff(x).has(x) for x in held)


def _mixes(expr: sp.Expr, variables: Ranges) -> bool:
    """Whether a variable stands both in a sine or cosine and outside one."""
    calls = expr.atoms(*TRIGONOMETRIC)
    outside = expr.xreplace({call: sp.Dummy() for call in calls}).free_symbols
    return bool(sp.Tuple(*calls).free_symbols & outside & variables.keys())


def unsolved_faces(piece: Piece) -> Iterator[Candidate]:
    """Every face, with nothing pruned or solved, and no edge looked at."""
    point = {x: x for x in piece.box}
    below = {*factorise(piece.expr).below}
    poles = [limit for limit in piece.limits if below & {*factorise(limit).above}]
    limits = [limit for limit in piece.limits if limit not in poles]
    poles += piece.poles
    feasible = all_of(piece.condition, *map(Sign, limits), *(Sign(pole, ">") for pole in poles))
    for count in range(len(piece.box) + 1):
        for active in combinations(limits, count):
            if len(sp.Tuple(*active).free_symbols & piece.box.keys()) >= count:
                yield Candidate(
                    piece.expr, point, feasible, piece.expr, active, box=piece.box, is_alone=True
                )
