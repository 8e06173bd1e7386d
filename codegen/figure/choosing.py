"""Choose the inputs that a figure shows."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.numeric import Array, on_arrays
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import DerivationError
from yieldline.derivations.geometry.arrangements import awkwardness
from yieldline.derivations.geometry.deciding import coordinates_at
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.conditions import holds
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Range, draw_points
from yieldline.derivations.work.equation import WorkEquation

_CHOICES = 150


def choose_values(
    derivation: Derivation, inputs: Mapping[str, float] | None
) -> tuple[dict[sp.Symbol, float], int]:
    """Every symbol's value and the regime, for these inputs or else for typical ones."""
    if inputs is None:
        stated = {q.plain: _stated(q) for q in derivation.inputs}
        point = {symbol: float(value) for symbol, value in stated.items() if value is not None}
        problem = derivation.minimum.problem
        if point.keys() == stated.keys() and Domain(problem.parameters, problem.facts).contains(
            point
        ):
            with suppress(DerivationError):
                return _best(derivation, {s: np.array([value]) for s, value in point.items()})
        return _best(derivation, _typical(derivation))
    return _best(derivation, {q.plain: np.array([inputs[q.name]]) for q in derivation.inputs})


def _typical(derivation: Derivation) -> dict[sp.Symbol, Array]:
    """Typical values, defaults, and round numbers for the rest."""
    problem = derivation.minimum.problem
    domain = Domain(problem.parameters, problem.facts)
    drawn = domain.interior().points
    rounded = {}
    for quantity in derivation.inputs:
        values, stated = drawn[quantity.plain], _stated(quantity)
        if stated is not None:
            rounded[quantity.plain] = np.full_like(values, float(stated))
        elif quantity.facts.is_angle:
            rounded[quantity.plain] = np.radians(5 * np.round(np.degrees(values) / 5))
        else:
            rounded[quantity.plain] = np.array([float(f"{value:.1g}") for value in values])
    rows = [
        {s: values[row] for s, values in rounded.items()}
        for row in range(min(map(len, drawn.values()), default=0))
    ]
    free = [q.plain for q in derivation.inputs if _stated(q) is None]
    usual = (row for row in rows if all(row[s] == 0 or 0.09 < abs(row[s]) < 11 for s in free))
    # Two equal inputs could hide a difference that matters.
    usual = (row for row in usual if len({row[s] for s in free}) == len(free))
    valid = list(islice(filter(domain.contains, usual), _CHOICES))
    # Unrounded points follow, for ranges that no round number fits.
    return {s: np.array([*(row[s] for row in valid), *drawn[s][:20]]) for s in rounded}


def _stated(quantity: Quantity) -> sp.Expr | None:
    facts = quantity.facts
    return facts.default if facts.typical is None else facts.typical


def _best(
    derivation: Derivation, choices: dict[sp.Symbol, Array]
) -> tuple[dict[sp.Symbol, float], int]:
    """Of the choices that have a load, the first with a well-proportioned and general figure."""
    count = max(map(len, choices.values()), default=1)
    found = derivation.at({sp.Dummy(): np.zeros(count), **choices})
    # A size that cancels may be anything.
    values = {q.plain: np.full(count, float(_stated(q) or 1)) for q in derivation.cancelled}
    values |= choices
    moments = (each.plain for each in derivation.sections)
    values |= {m: on_arrays(derivation.minimum.problem.groups[m], values) for m in moments}
    values |= {
        x: np.where(np.isinf(v), np.copysign(1e3 * _largest(choices), v), v)
        for x, v in found.optimum.items()
    }
    values[derivation.notation.load.plain] = found.value
    scores = np.full(count, np.inf)
    has_load = np.isfinite(found.value) if derivation.formulation.resists else found.value >= 0
    for index, regime in enumerate(derivation.regimes):
        shapes = derivation.formulation.equations[regime.objective].body.outlines
        awkward = np.minimum(awkwardness(shapes, values), 1e9) if shapes else 1.0
        score = np.ceil(np.log(awkward) * 2) + 3 * len(regime.active) + 2 * regime.objective
        if plug := derivation.formulation.equations[regime.objective].plug:
            # A section shows most with every stretch in it, and a few times as wide as deep.
            with np.errstate(all="ignore"):
                shares = [on_arrays(plug.end / e, values) for e in (2 * plug.depth, 4 * plug.start)]
                score = np.nan_to_num(np.abs(np.log(shares)).sum(axis=0), nan=99, posinf=99)
            score = score - 2 * len(regime.curve)
        scores = np.where((found.regime == index) & has_load, score, scores)
    scores[max(count - 20, 1) :] += 1e3
    row = int(np.argmin(scores))
    if scores[row] == np.inf:
        raise DerivationError("No typical inputs have a load to draw. Give some as KEY=VALUE.")
    return {s: float(v[row]) for s, v in values.items() if not np.isnan(v[row])}, int(
        found.regime[row]
    )


def drawable_values(
    equation: WorkEquation, values: Mapping[sp.Symbol, float]
) -> Iterator[Mapping[sp.Symbol, float]]:
    """The values, unless a part has shrunk to a point. Then others, with the variables moved."""
    if not _has_collapsed(equation, values):
        yield values
    variables = equation.objective.variables
    fixed = {
        s: Range(sp.Float(v, 17), sp.Float(v, 17)) for s, v in values.items() if s not in variables
    }
    cloud = draw_points({**fixed, **variables}, 400)
    rows = np.flatnonzero(holds(equation.objective.feasible, cloud))
    for share in (0.5, 1) if rows.size else ():
        moved = {
            x: values[x] + share * (float(np.median(cloud[x][rows])) - values[x]) for x in variables
        }
        moved = {**values, **moved}
        yield moved | {x: float(on_arrays(value, moved)) for x, value in equation.settled.items()}


def _has_collapsed(equation: WorkEquation, values: Mapping[sp.Symbol, float]) -> bool:
    sizes = [
        np.ptp(coordinates_at(shape, values), axis=0).max() for shape in equation.body.outlines
    ]
    return bool(sizes) and not min(sizes) > 1e-9 * max(sizes)


def _largest(choices: dict[sp.Symbol, Array]) -> float:
    return max([1.0, *(float(np.abs(values).max()) for values in choices.values())])
