"""Put a derivation's emitted module before the second opinion."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

from yieldline.codegen.python.numpy_code import identifier
from yieldline.codegen.python.reasons import NO_MOTION, sentence
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import DerivationError
from yieldline.derivations.language.mechanism import Declaration
from yieldline.derivations.second_opinion.claims import Claim, Leads
from yieldline.derivations.second_opinion.judging import second_opinion
from yieldline.derivations.second_opinion.numbers import Values
from yieldline.derivations.second_opinion.sampling import Sampler
from yieldline.pipeline.running import module_of

_SCREENED = 600


def review(
    result: Derivation, declaration: Declaration, seed: int = 0, effort: float = 1
) -> Derivation:
    """The derivation with its second opinion. Raises DerivationError if that disagrees."""
    module = module_of(result)
    sampler = Sampler(result.notation.parameters, result.formulation.requires, seed)
    iterates = result.kind != "closed form"
    suspects = [] if iterates else _unlike_derivation(result, module, sampler)
    places = ([*_verified(result)], suspects, [*_equalities(result)])
    leads = Leads(*places, iterates, result.formulation.is_turned_round)
    ask = partial(_claims, result, module)
    opinion = second_opinion(declaration, result.notation.load, sampler, ask, leads, effort)
    return replace(result, opinion=opinion)


def _columns(result: Derivation, rows: Sequence[Values]) -> dict[str, Any]:
    names = (quantity.name for quantity in result.notation.parameters)
    return {identifier(name): np.array([row[name] for row in rows]) for name in names}


def _claims(result: Derivation, module: Any, rows: Sequence[Values]) -> list[Claim]:
    found, reasons = module.solve_or_nan(**_columns(result, rows))

    def listed(values: Any) -> list[Any]:
        return list(np.broadcast_to(values, len(rows)).tolist())

    optima = {x.name: listed(getattr(found, identifier(x.name))) for x in result.notation.variables}
    columns = zip(rows, listed(found.load), listed(found.regime), listed(reasons), strict=True)
    return [
        Claim(
            row,
            load,
            regime,
            {x: own[n] for x, own in optima.items()},
            why == sentence(NO_MOTION),
        )
        for n, (row, load, regime, why) in enumerate(columns)
    ]


def _unlike_derivation(result: Derivation, module: Any, sampler: Sampler) -> list[Values]:
    """Of many inputs, a few at which the module's load is not the derivation's."""
    rows = [*sampler.draw(_SCREENED // 2, 1), *sampler.draw(_SCREENED // 2, 2, True)]
    claims = _claims(result, module, rows)
    _check_load_agrees(result, module, [claim for claim in claims if claim.regime])
    columns = {q.plain: np.array([row[q.name] for row in rows]) for q in result.inputs}
    derived = result.at({sp.Dummy(): np.zeros(len(rows)), **columns}).value
    unlike = (
        claim.inputs
        for claim, load in zip(claims, derived.tolist(), strict=True)
        if load > 0 and not math.isclose(claim.load, load, rel_tol=1e-7)
    )
    return [*unlike][:4]


def _check_load_agrees(result: Derivation, module: Any, claims: list[Claim]) -> None:
    """`solve` is what is judged, and `load` has code of its own for arrays and for numbers."""
    loads = np.broadcast_to(
        module.load(**_columns(result, [c.inputs for c in claims])), len(claims)
    )
    for claim, of_array in zip(claims, loads.tolist(), strict=True):
        of_numbers = module.load(**{identifier(name): v for name, v in claim.inputs.items()})
        for load in (of_array, of_numbers):
            if not math.isclose(load, claim.load, rel_tol=1e-7):
                place = ", ".join(f"{name} = {value!r}" for name, value in claim.inputs.items())
                raise DerivationError(
                    f"The module's `load` gives {load:.10g} and its `solve` {claim.load:.10g} (at "
                    f"{place}), so no result is given. This is a fault in yieldline: please report "
                    "it with your declaration."
                )


def _verified(result: Derivation) -> Iterator[Values]:
    """The points of the verification, which reach even the narrow regimes."""
    cancelled = dict.fromkeys((quantity.name for quantity in result.cancelled), 1.0)
    count = None if result.kind == "closed form" else 12
    for point, _ in result.minimum.references[:count]:
        yield cancelled | {symbol.name: value for symbol, value in point.items()}


def _equalities(result: Derivation) -> Iterator[tuple[str, sp.Expr]]:
    notation = result.notation
    declared = {q.plain: q for q in (*notation.parameters, *notation.groups)}
    cases = sp.Tuple(*(regime.condition for regime in result.regimes)).atoms(sp.Eq, sp.Ne)
    for case in sorted({sp.Eq(*case.args, evaluate=False) for case in cases}, key=str):
        gap = (case.lhs - case.rhs).xreplace(result.minimum.problem.groups)
        for symbol in sorted(gap.free_symbols & declared.keys(), key=str):
            rate = gap.diff(symbol)
            if rate != 0 and not rate.has(symbol):
                yield symbol.name, (-gap.xreplace({symbol: 0}) / rate).xreplace(declared)
                break
