"""Appendices and reports: their sections for any targets, and their files."""

import hashlib
import math
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from importlib.resources import files
from inspect import Parameter, signature
from pathlib import Path
from typing import Any

from yieldline.codegen.figure.drawing import Drawing
from yieldline.codegen.latex.document import latex_file
from yieldline.codegen.latex.example import Request
from yieldline.codegen.latex.section import (
    Style,
    TypesetSection,
    check_section,
    section,
    with_bounds,
)
from yieldline.codegen.latex.setter import NARROW_PAGE, PAGE, join_words
from yieldline.codegen.notation.latex import latex_text, number
from yieldline.codegen.templates import MARK
from yieldline.derivations.errors import DerivationError, InputError, suggestion
from yieldline.derivations.finding.bounds import check_order
from yieldline.formulas.evaluation import call_with_units, formula_of, solver, split_pairs
from yieldline.formulas.modules import module_for
from yieldline.mechanisms.printed import REFERENCES
from yieldline.pipeline.recalling import recalled_derivation
from yieldline.reports.checks import (
    check_printed,
    findings_for,
    printed_for,
    printed_in,
    records_of,
)
from yieldline.reports.word import pandoc, word_file
from yieldline.searches.declaring import load_of
from yieldline.searches.finding import above_words, bounds_drawing, bracketed, rounded, slab_inputs
from yieldline.storage.declarations import NamedDeclaration, load_declaration
from yieldline.storage.files import check_places, write_all
from yieldline.units import measures
from yieldline.units.conversion import Conversion

_FOR_TEX = (".tex", ".pdf")
KINDS = (*_FOR_TEX, ".docx", ".html")
_ENGINES = ("pdflatex", "lualatex", "xelatex")
_TEX_SECONDS = 600


@dataclass(frozen=True)
class Order:
    """What is asked for. `pairs` are the inputs of the worked examples, as key=value."""

    out: Path
    style: Style
    time_limit: float
    pairs: Sequence[str] = ()
    with_literature: bool = True
    # For the loads of the worked examples.
    units: Sequence[str] = ()
    # Whether the worked example of a slab ends with the bounds of a search.
    with_bounds: bool = False

    def prefix(self, target: str) -> str:
        """Labels differ between files, so that a host may take in several."""
        digest = hashlib.sha256(f"{self.out.name} {target} {self.pairs}".encode()).hexdigest()
        return f"yl:{re.sub('[^a-z0-9]+', '-', Path(target).stem.lower())}-{digest[:6]}"


def place_order(
    out: Path,
    time_limit: float,
    force: bool,
    fragment: bool = False,
    templates: Path | None = None,
    kinds: Sequence[str] = _FOR_TEX,
) -> Order:
    """What is asked for.

    Raises InputError now for what would stop the files from being written in the end.
    """
    kind = out.suffix.lower()
    if kind not in kinds or (fragment and kind != ".tex"):
        endings = f"Use {join_words(kinds, 'or')}"
        wanted = "A fragment goes in a file ending in .tex" if fragment else endings
        raise InputError(f"{out} is no name for the output. {wanted}.")
    if templates is not None and kind not in _FOR_TEX:
        raise InputError("--templates are for LaTeX. Leave them out, or ask for .tex or .pdf.")
    if kind == ".docx":
        pandoc()
    if templates is not None and not any(templates.glob("*.tex.jinja")):
        folder = Path(str(files("yieldline.codegen.latex"))) / "appendix"
        raise InputError(
            f"{templates} holds no template. Copy those to be changed from {folder.resolve()}."
        )
    check_places([out if _engine() or not _is_pdf(out) else out.with_suffix(".tex")], force)
    room = NARROW_PAGE if fragment or kind == ".docx" else PAGE
    return Order(out, Style(room, templates, REFERENCES, kind in _FOR_TEX), time_limit)


def appendix_section(target: str, order: Order) -> tuple[TypesetSection, list[str], list[str]]:
    """Also the inputs that the target takes, and those that its worked example lacks."""
    found = load_declaration(target)
    derivation = recalled_derivation(found, order.time_limit)
    has_printed = order.with_literature and (found.namespace is None or printed_in(found.namespace))
    printed = printed_for(found) if has_printed else []
    findings = check_printed(lambda: derivation, printed, order.time_limit)

    solve, given = solver(derivation), split_pairs(order.pairs)
    takes = {name.rstrip("_"): each for name, each in signature(solve).parameters.items()}
    lacks = [n for n, each in takes.items() if each.default is Parameter.empty and n not in given]
    request, load_unit = None, None
    if given and not lacks:
        own = [f"{name}={text}" for name, text in given.items() if name in takes]
        load = formula_of(solve).results["load"]
        wanted = [text for text in order.units if measures.unit(text).dimension == load]
        if order.units and not wanted:
            raise InputError(
                f"The load of {target} is {measures.describe_dimension(load)}, which no --unit "
                f"fits. Add one such as --unit {measures.usual_unit(load)}."
            )
        conversion = call_with_units(solve, own, wanted)[0]
        request = _request(conversion, load, split_pairs(own))
        if request.also:
            load_unit = conversion.shown["load"][0].text, request.also[0]
    made = section(derivation, order.prefix(target), order.style, findings, request)
    if request and order.with_bounds:
        inputs = {name: text for name, text in given.items() if name in takes}
        result = load_of(module_for(derivation), request.inputs)
        drawing, words = _search(found, inputs, wanted, result, order.time_limit)
        made = with_bounds(made, derivation, order.prefix(target), order.style, drawing, **words)
    if order.out.suffix.lower() == ".html":
        from yieldline.codegen.web.calculator import calculator

        own_page = calculator(derivation, order.prefix(target), request, load_unit)
        made = replace(made, calculator=own_page)
    return made, [*takes], lacks


def _search(
    found: NamedDeclaration, given: dict[str, str], units: list[str], load: float, seconds: float
) -> tuple[Drawing, dict[str, Any]]:
    """The figure of a slab's bounds, and the words that set the worked example beside them."""
    read = slab_inputs(found, given, units)
    bounds, _ = bracketed(read.cases[0], 0.01, seconds, lambda *_: None)
    check_order(bounds.lower, load * (1 + 1e-12))

    def figures(value: float, way: Callable[[float], float]) -> str:
        return number(float(rounded(read, value, way).split()[0]), 5)

    return bounds_drawing(read, read.cases[0], bounds, ""), {
        "lower": bounds.lower and figures(bounds.lower, math.floor),
        "upper": figures(min(bounds.upper, load), math.ceil),
        "unit": measures.latex(read.unit_after("load").strip()) if read.conversion.system else "",
        "excess": above_words(load, bounds),
        "notes": bounds.notes,
    }


def _request(conversion: Conversion, load: measures.Dimension, given: dict[str, str]) -> Request:
    system = conversion.system
    if system is None:
        return Request(conversion.inputs)
    shown, scale = conversion.shown.get("load", (measures.ONE, 1.0))
    written = {name: measures.measure(name, text).unit for name, text in given.items()}
    is_other = shown.text != system.unit(load).text
    return Request(
        conversion.inputs,
        system.text_of,
        (scale, measures.latex(shown.text)) if is_other else None,
        {
            name: unit.text
            for name, unit in written.items()
            if unit and unit.size == system.unit(unit.dimension).size
        },
        measures.latex,
    )


def check_examples(
    order: Order,
    results: dict[str, tuple[TypesetSection, list[str], list[str]]],
    is_complete: bool = True,
) -> list[str]:
    """Notes on the sections that have no example. Raises InputError if an input goes unused.

    Unless the results are complete, the inputs may be meant for a section that is missing.
    """
    given = split_pairs(order.pairs)
    known = dict.fromkeys(name for _, takes, _ in results.values() for name in takes)
    faults = [
        f"'{name}' is not an input.{suggestion(name, known)}" for name in given if name not in known
    ]
    notes = [
        f"{target} has no worked example without {', '.join(lacks)}. Add {lacks[0]}=VALUE."
        for target, (_, _, lacks) in results.items()
        if given and lacks
    ]
    if is_complete and (faults or len(notes) == len(results)):
        raise InputError(*faults, *notes)
    return notes


def report_section(target: str, order: Order) -> tuple[list[dict[str, Any]], TypesetSection]:
    """The verdicts for one target, as records and as a section."""
    name, findings = findings_for(target, order.time_limit)
    title = (
        "Materials"
        if target == name == "materials"
        else load_declaration(target).declaration.title or name
    )
    return records_of(name, findings), check_section(
        title, findings, order.prefix(target), order.style
    )


def failure_section(target: str, error: Exception) -> TypesetSection:
    """A report must not pass over a target in silence."""
    words = latex_text(f"Not checked: {error}")
    return TypesetSection(target, f"\\section{{{latex_text(target)}}}\n{words}\n", ())


def write_appendix(
    sections: Sequence[TypesetSection], order: Order, force: bool, fragment: bool
) -> str:
    """In the format that the file's name asks for. Returns words for what was done."""
    if order.style.is_for_tex:
        return write_latex(latex_file(sections, order.style, fragment=fragment), order.out, force)
    from yieldline.codegen.web.page import web_page, word_source

    if order.out.suffix.lower() == ".docx":
        content, notes = word_file(word_source(sections, order.style))
    else:
        content, notes = web_page(sections, order.style).encode(), []
    write_all({order.out: content}, force)
    return "\n".join([*notes, f"Wrote {order.out}."])


def write_latex(latex: str, out: Path, force: bool) -> str:
    """Write the .tex, or the PDF that TeX makes of it. Returns words for what was done."""
    engine = _engine()
    if _is_pdf(out) and engine:
        write_all({out: _compiled(latex, engine) + f"% {MARK}\n".encode()}, force)
        return f"Wrote {out}."
    source = out.with_suffix(".tex") if _is_pdf(out) else out
    write_all({source: latex}, force)
    if source == out:
        return f"Wrote {out}."
    return (
        f"No TeX is on the path, so {source} was written in place of the PDF. Install TeX Live "
        "(on Debian: texlive-latex-base, texlive-pictures and lmodern), MiKTeX or MacTeX."
    )


def _is_pdf(path: Path) -> bool:
    return path.suffix.lower() == ".pdf"


def _engine() -> str | None:
    return next(filter(None, map(shutil.which, _ENGINES)), None)


def _compiled(latex: str, engine: str) -> bytes:
    command = [engine, "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "out.tex"]
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "out.tex").write_text(latex, encoding="utf-8")
        for run in range(3):
            try:
                done = subprocess.run(
                    command,
                    cwd=folder,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    timeout=_TEX_SECONDS,
                    env={**os.environ, "max_print_line": "400"},
                )
            except (OSError, subprocess.TimeoutExpired) as error:
                raise DerivationError(f"{engine} did not finish: {error}") from None
            log = done.stdout.decode(errors="replace")
            if done.returncode:
                cause = " ".join(log[log.find("\n!") :].strip().splitlines()[:2])
                raise DerivationError(
                    f"{engine} stopped: {cause}\nInstall what it lacks, or check your templates. "
                    "Ask for a .tex file to see the source."
                )
            if run and "Rerun" not in log:
                break
        return (Path(folder) / "out.pdf").read_bytes()


def with_examples(
    order: Order,
    pairs: Sequence[str],
    with_literature: bool,
    wanted: Sequence[str] = (),
    find: bool = False,
) -> Order:
    if find and not split_pairs(pairs):
        raise InputError("--find adds bounds to a worked example. Add its inputs as KEY=VALUE.")
    if not split_pairs(pairs) and wanted:
        raise InputError("--unit is for the load of a worked example. Add inputs with units.")
    for text in wanted:
        measures.unit(text)
    return replace(
        order,
        pairs=tuple(pairs),
        with_literature=with_literature,
        units=tuple(wanted),
        with_bounds=find,
    )
