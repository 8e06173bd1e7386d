"""Derive a declaration, and turn the derivation into files."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path

from yieldline.codegen.appendix.document import document
from yieldline.codegen.appendix.section import Style, section
from yieldline.codegen.evidence import evidence
from yieldline.codegen.figure.figure import figure
from yieldline.codegen.figure.svg import svg
from yieldline.codegen.markdown import gallery_entry
from yieldline.codegen.module import python_module
from yieldline.derivations import derivation
from yieldline.derivations.bracket import Bracket, bracketed
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import DerivationError, InputError, UndecidedError
from yieldline.derivations.language.mechanism import Declaration
from yieldline.derivations.worker import TIME_LIMIT, Worker
from yieldline.loading import Loaded, loaded
from yieldline.mechanisms.printed import REFERENCES
from yieldline.reviewing import reviewed


def derive(
    mechanism: Declaration | str | PathLike[str], *, time_limit: float | None = TIME_LIMIT
) -> Derivation:
    """The verified collapse load of a declaration, a name in the catalogue, or a file.

    After `time_limit` seconds of minimising, the answer is numerical instead.
    """
    if isinstance(mechanism, str | PathLike):
        return derived(loaded(mechanism), time_limit)
    if not isinstance(mechanism, Declaration):
        raise InputError(
            f"A {type(mechanism).__name__} cannot be derived. "
            "Give a Mechanism, a Lowest, a StressField, a name in the catalogue, or a file."
        )
    return derived(Loaded("mechanism", mechanism), time_limit)


def derived(found: Loaded, time_limit: float | None) -> Derivation:
    result = derivation.derive(found.declaration, found.name, time_limit)
    return reviewed(replace(result, description=found.description), found.declaration)


def latex_document(result: Derivation, inputs: Mapping[str, float] | None = None) -> str:
    style = Style(references=REFERENCES)
    return document([section(result, "yl", style, inputs=inputs)], style)


def bracket(
    upper: Declaration | Derivation | str | PathLike[str],
    lower: Declaration | Derivation | str | PathLike[str],
    given: Mapping[str, float | str] | None = None,
    *,
    time_limit: float | None = TIME_LIMIT,
) -> Bracket:
    """Where a mechanism and a stress field for one problem give the same load, and the gaps.

    Inputs of the same name are the same. `given` fixes others, at a number or at another input.
    Raises DerivationError if the lower bound is above the upper bound anywhere.
    """
    high, low = (
        each if isinstance(each, Derivation) else derive(each, time_limit=time_limit)
        for each in (upper, lower)
    )
    with Worker(time_limit) as worker:
        try:
            return worker.run(bracketed, high, low, dict(given or {}), at_least=TIME_LIMIT)
        except UndecidedError as reason:
            raise DerivationError(
                f"The bounds could not be compared: {reason}. Fix more inputs, or allow more time."
            ) from None


def outputs(
    result: Derivation, folder: Path, stem: str, inputs: Mapping[str, float] | None = None
) -> dict[Path, str]:
    """The figure shows `inputs`, or else typical ones."""
    return {
        folder / f"{stem}.py": python_module(result),
        folder / f"{stem}.tex": latex_document(result, inputs),
        folder / f"{stem}.svg": svg(figure(result, inputs), result.name),
    }


def test_file(result: Derivation, folder: Path, stem: str) -> dict[Path, str]:
    """A pytest file for the module `stem`, to lie beside it."""
    return {folder / f"test_{stem}.py": evidence(result, stem)}


def catalogue_files(name: str, folder: Path) -> tuple[dict[Path, str], str]:
    """Also its entry in the gallery. With no time limit, every machine writes the same."""
    result = derive(name, time_limit=None)
    return outputs(result, folder, name), gallery_entry(result)
