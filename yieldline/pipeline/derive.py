"""Derive a declaration, and turn the derivation into files."""

from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path

from yieldline.codegen.document.units import units_by_name
from yieldline.codegen.figure.figure import figure
from yieldline.codegen.figure.svg import svg
from yieldline.codegen.latex.document import latex_file
from yieldline.codegen.latex.example import Request
from yieldline.codegen.latex.section import Style, section
from yieldline.codegen.python.evidence import test_source
from yieldline.codegen.python.module import python_module
from yieldline.codegen.text.markdown import gallery_entry
from yieldline.derivations import derivation
from yieldline.derivations.bracket import Bracket, compare_bounds
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import DerivationError, InputError, UndecidedError
from yieldline.derivations.language.mechanism import Declaration
from yieldline.derivations.worker import TIME_LIMIT, Worker
from yieldline.mechanisms.printed import REFERENCES
from yieldline.pipeline.review import review
from yieldline.storage.declarations import NamedDeclaration, load_declaration
from yieldline.units import measures
from yieldline.units.conversion import Conversion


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


def latex_document(result: Derivation, given: Conversion | None = None) -> str:
    style = Style(references=REFERENCES)
    unit_of = given.system.text_of if given and given.system else None
    shown = Request(given.inputs, unit_of, typeset=measures.latex) if given else None
    return latex_file([section(result, "yl", style, shown=shown)], style)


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


def output_files(
    result: Derivation, folder: Path, stem: str, given: Conversion | None = None
) -> dict[Path, str]:
    """The text of the module, the LaTeX and the figure, by their paths.

    The figure shows the `given` inputs, or else typical ones.
    """
    return {
        folder / f"{stem}.py": python_module(result),
        folder / f"{stem}.tex": latex_document(result, given),
        folder / f"{stem}.svg": figure_text(result, given),
    }


def figure_text(result: Derivation, given: Conversion | None = None) -> str:
    """The figure as SVG, with the units of the `given` inputs if they have any."""
    units = units_by_name(result, given.system.text_of) if given and given.system else {}
    return svg(figure(result, given.inputs if given else None, units), result.name, units)


def test_file(result: Derivation, folder: Path, stem: str) -> dict[Path, str]:
    """A pytest file for the module `stem`, to lie beside it."""
    return {folder / f"test_{stem}.py": test_source(result, stem)}


def catalogue_files(name: str, folder: Path) -> tuple[dict[Path, str], str]:
    """The files of a catalogue mechanism, and its entry in the gallery. With no time limit, every
    machine writes the same.
    """
    result = derive(name, time_limit=None)
    return output_files(result, folder, name), gallery_entry(result)
