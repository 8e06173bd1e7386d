"""Which formulas of the dissipation follow one another as a surface flattens."""

from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, Values
from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.errors import UndecidedError
from yieldline.derivations.logic.conditions import Condition, Sign, all_of, any_of, holds, signs
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.plain import by_factors, has_room, outside, plainest_condition
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.roots import NoClosedFormError, all_roots
from yieldline.derivations.work.dissipation import OPENING, Dissipation

_MOST_CASES = 24


@dataclass(frozen=True)
class BranchOrder:
    """Where `condition` holds: each formula, with the sin α from which it holds up to the next."""

    condition: Condition
    branches: tuple[tuple[sp.Expr, sp.Expr], ...]


def branch_at(law: Dissipation, values: Values) -> Array:
    """The index of the formula that holds, or -1 where the motion is not admissible."""
    holding = [holds(when, values) for _, when in law.branches]
    return np.select(holding, list(range(len(holding))), -1)


def branch_orders(law: Dissipation, domain: Domain) -> list[BranchOrder]:
    """Each order in which the formulas of a dissipation can follow one another.

    The order can change only where a switch appears, or passes another switch or an end.
    """
    limits = list(dict.fromkeys(s.expr for _, when in law.branches for s in signs(when)))
    motions = domain.extended_by({OPENING: Range(sp.S.Zero, sp.S.One, True, True)})
    try:
        found = [root for limit in limits for root in all_roots(limit, OPENING, motions)]
    except NoClosedFormError:
        raise UndecidedError("the angle at which its formulas switch has no closed form") from None
    switches = [s for s in dict.fromkeys(found) if domain.possible(Sign(s, ">"), Sign(1 - s, ">"))]
    words = [limit for limit in limits if not limit.has(OPENING)]
    words += [radicand for switch in switches for radicand in radicands(switch)]
    words += [a - b for a, b in combinations([*switches, sp.S.Zero, sp.S.One], 2)]
    words = [word for word in dict.fromkeys(words) if not domain.sign(word)]
    cells: dict[tuple[tuple[sp.Expr, sp.Expr], ...], list[Condition]] = {}
    for _ in range(_MOST_CASES):
        covered = any_of(*(cell for each in cells.values() for cell in each))
        # For a case too rare for the samples, this has the prover add a point.
        if not has_room(domain, by_factors(outside(covered), domain)):
            return [
                BranchOrder(plainest_condition(any_of(*each), domain), key)
                for key, each in cells.items()
            ]
        rows = np.flatnonzero(~domain.where(covered))
        if not rows.size:
            break
        sides = [(word, domain.values(word)[rows[0]]) for word in words]
        cell = all_of(*(Sign(w if side > 0 else -w) for w, side in sides if not np.isnan(side)))
        cells.setdefault(_order_at(law, switches, domain, rows[0]), []).append(cell)
    raise UndecidedError("the order of its formulas could not be settled")


def _order_at(
    law: Dissipation, switches: list[sp.Expr], domain: Domain, row: int
) -> tuple[tuple[sp.Expr, sp.Expr], ...]:
    point = {symbol: values[row] for symbol, values in domain.points.items()}
    inside = {v: s for s in switches if 0 < (v := float(domain.values(s)[row])) < 1}
    starts = {0.0: sp.S.Zero, **inside}
    found, last = [], -1
    for low, high in pairwise([*sorted(starts), 1.0]):
        index = int(branch_at(law, {**point, OPENING: (low + high) / 2}))
        if index != last:
            found.append((law.branches[index][0], starts[low]))
        last = index
    return tuple(found)
