"""Derive a declaration, or bracket two."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike

from yieldline.derivations import derivation
from yieldline.derivations.bracket import Bracket, compare_bounds
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import DerivationError, InputError, UndecidedError
from yieldline.derivations.language.mechanism import Declaration
from yieldline.derivations.worker import TIME_LIMIT, Worker
from yieldline.pipeline.review import review
from yieldline.storage.declarations import NamedDeclaration, load_declaration


def derive(
    mechanism: Declaration | str | PathLike[str], *, time_limit: float | None = TIME_LIMIT
) -> Derivation:
    """Derive and verify the collapse load of a `mechanism`, with every regime.

    Give a declaration, a name in the catalogue, or a file. After `time_limit` seconds of
    minimising, the answer is numerical instead; None means no limit.

    >>> import yieldline as yl
    >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
    >>> tie = yl.Mechanism(yl.Bar(yield_force=T, stretch=1), load=yl.Force(P, moves=1))
    >>> yl.derive(tie).value
    T
    """
    if isinstance(mechanism, str | PathLike):
        return derive_named(load_declaration(mechanism), time_limit)
    if not isinstance(mechanism, Declaration):
        raise InputError(
            f"A {type(mechanism).__name__} cannot be derived. "
            "Give a Mechanism, a Lowest, a StressField, a name in the catalogue, or a file."
        )
    return derive_named(NamedDeclaration("mechanism", mechanism), time_limit)


def derive_named(found: NamedDeclaration, time_limit: float | None) -> Derivation:
    """Derive a declaration, and have the second opinion judge the result."""
    result = derivation.derive(found.declaration, found.name, time_limit)
    return review(replace(result, description=found.description), found.declaration)


def bracket(
    upper: Declaration | Derivation | str | PathLike[str],
    lower: Declaration | Derivation | str | PathLike[str],
    given: Mapping[str, float | str] | None = None,
    *,
    time_limit: float | None = TIME_LIMIT,
) -> Bracket:
    """Find where an `upper` and a `lower` bound for one problem give the same load, and the gaps.

    Each is what `derive` takes or returns. Inputs of the same name are the same, and `given` fixes
    others, at a number or at another input. `time_limit` is for each step. Raises DerivationError
    if the lower bound is above the upper bound anywhere.

    >>> import yieldline as yl
    >>> a, m, p = yl.length("a", "side"), yl.force("m", "moment"), yl.stress("p", "load")
    >>> corners = [(-a / 2, -a / 2), (a / 2, -a / 2), (a / 2, a / 2), (-a / 2, a / 2)]
    >>> slab = yl.Slab(corners, edges=["free", "simple", "free", "simple"], sagging=m)
    >>> halves = [yl.Panel(axis=edge, turns=1) for edge in (corners[1:3], corners[::3])]
    >>> folding = yl.Mechanism(slab, *halves, load=yl.Pressure(p))
    >>> strips = yl.StressField(slab, yl.Strips(p, along="x"), load=yl.Pressure(p))
    >>> yl.bracket(folding, strips).exact
    True
    """
    high, low = (
        each if isinstance(each, Derivation) else derive(each, time_limit=time_limit)
        for each in (upper, lower)
    )
    with Worker(time_limit) as worker:
        try:
            return worker.run(compare_bounds, high, low, dict(given or {}), at_least=TIME_LIMIT)
        except UndecidedError as reason:
            raise DerivationError(
                f"The bounds could not be compared: {reason}. Fix more inputs, or allow more time."
            ) from None
