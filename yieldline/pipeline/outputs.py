"""Turn a derivation into files."""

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
from yieldline.derivations.derivation import Derivation
from yieldline.mechanisms.printed import REFERENCES
from yieldline.pipeline.derive import derive
from yieldline.units import measures
from yieldline.units.conversion import Conversion


def latex_document(result: Derivation, given: Conversion | None = None) -> str:
    style = Style(references=REFERENCES)
    unit_of = given.system.text_of if given and given.system else None
    shown = Request(given.inputs, unit_of, typeset=measures.latex) if given else None
    return latex_file([section(result, "yl", style, shown=shown)], style)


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
