"""The calculator of a page: its fields, and the script that gives a load and a sketch."""

import json
import math
import re
from dataclasses import asdict
from html import escape
from typing import Any

import sympy as sp

from yieldline.codegen.document.building import document_of
from yieldline.codegen.export.body import body_code
from yieldline.codegen.export.infix import JavaScriptCode
from yieldline.codegen.export.listing import IMPRECISE, MOST_LOST, has_listing, listing_of
from yieldline.codegen.figure.choosing import choose_values
from yieldline.codegen.figure.plot import plot
from yieldline.codegen.figure.sketches import SHARE, Mark, sketch
from yieldline.codegen.figure.styles import PENS
from yieldline.codegen.latex.example import Request
from yieldline.codegen.latex.section import units_shown
from yieldline.codegen.notation.latex import Latex
from yieldline.codegen.notation.mathematics import Text, plain_text
from yieldline.codegen.templates import render
from yieldline.codegen.web.maths import mathml
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.ranges import bounds
from yieldline.derivations.minimiser.result import LEEWAY
from yieldline.derivations.terms.notation import definition_of, in_plain_symbols


def calculator(
    derivation: Derivation,
    prefix: str,
    request: Request | None,
    load_unit: tuple[str, float] | None = None,
) -> str:
    """It starts at the inputs of the `request`, and has its units. The load may have another."""
    if not has_listing(derivation):
        return render("web/no_calculator.html.jinja", {})
    document = document_of(derivation, with_tables=False)
    listing = listing_of(derivation, document, "a calculator")
    values, _ = choose_values(derivation, request.inputs if request else None)
    units, notation = units_shown(derivation, request), derivation.notation
    latex, text = Latex(notation.everything), Text(notation.everything)

    def shown(quantity: Quantity) -> dict[str, Any]:
        """`scale` makes the number that a reader sees of the one that the formulas take."""
        unit, scale = units.get(quantity.name, ""), 1.0
        if quantity.facts.is_angle:
            unit, scale = "°", math.degrees(1)
        elif quantity == notation.load and load_unit:
            unit, scale = load_unit
        symbol = {"name": quantity.name, "text": text(quantity.plain), "unit": unit, "scale": scale}
        words = plain_text(quantity.facts.meaning)
        return symbol | {"maths": mathml(latex(quantity.plain)), "meaning": words}

    inputs = [
        shown(q) | _slider(q, values[q.plain], shown(q)["scale"], derivation)
        for q in (*derivation.inputs, *derivation.cancelled)
    ]
    curve = plot(derivation, values)
    facts = {
        "inputs": inputs,
        "load": shown(notation.load),
        "variables": [*map(shown, notation.variables)],
        "regimes": [plain_text("; ".join(each.names)) for each in listing.program.regimes],
        "along": curve.varied.name if curve else inputs[0]["name"] if inputs else "",
        "pens": {style: asdict(pen) for style, pen in PENS.items()},
    }
    code = JavaScriptCode(notation.everything)
    equations = derivation.formulation.equations
    known = {each.name for each in notation.everything}
    sketches = [_marks(sketch(equations[r.objective], r), code, known) for r in derivation.regimes]
    distinct = [*dict.fromkeys(sketches)]
    groups = {each.plain: definition_of(each) for each in notation.groups}
    groups |= {let.symbol: let.expr for let in listing.lets}
    return render(
        "web/calculator.html.jinja",
        {"json": _json, "text": lambda words: escape(plain_text(words)), "name": code.symbol},
        id=re.sub(r"\W", "-", prefix),
        facts=facts,
        result=document.result,
        has_units=bool(units),
        listing=listing,
        body=body_code(listing, JavaScriptCode),
        groups=[(code(name), code(in_plain_symbols(value))) for name, value in groups.items()],
        sketches=distinct,
        sketch_of=[*map(distinct.index, sketches)],
        imprecise=IMPRECISE,
        most_lost=MOST_LOST,
        leeway=LEEWAY,
    )


def _slider(
    quantity: Quantity, value: float, scale: float, derivation: Derivation
) -> dict[str, float]:
    """It spans the whole of a short range, and else a few times the first value."""
    low, high = bounds(quantity.plain, derivation.minimum.problem.parameters)
    low, high = (0, math.inf) if quantity in derivation.cancelled else (low, high)
    like = (q for q in derivation.inputs if q.facts.dimension == quantity.facts.dimension)
    usual = abs(value) or max((float(q.facts.typical or 0) for q in like), default=0) / 10 or 1
    reach = math.pi if quantity.facts.is_angle else float(f"{4 * usual:.2g}")
    ends = max(low, -reach), min(high, max(low, 0) + reach)
    numbers = (float(f"{each * scale:.15g}") for each in (value, *ends))
    return dict(zip(("value", "low", "high"), numbers, strict=True))


def _marks(marks: list[Mark], code: JavaScriptCode, known: set[str]) -> str:
    def places(points: Any, curved: list[bool]) -> str:
        pairs = (f"[{', '.join(code(in_plain_symbols(sp.S(x))) for x in each)}]" for each in points)
        spread = f"...curve(({code(SHARE)}) => {{}})"
        return ", ".join(spread.format(p) if c else p for p, c in zip(pairs, curved, strict=False))

    def one(mark: Mark) -> str:
        words = {"style": mark.style, "key": plain_text(mark.key), "label": plain_text(mark.label)}
        plain = _json(words | {"scale": mark.scale, "head": mark.has_head})[1:-1]
        curved = [sp.Tuple(*point).has(SHARE) for point in mark.points]
        points, shifts = places(mark.points, curved), places(mark.shifts, curved)
        # A section has no value for a moment that the mechanism does not need.
        is_known = all(symbol.name in known for symbol in mark.size.free_symbols)
        size = code(in_plain_symbols(mark.size)) if is_known else "1"
        return f"{{{plain}, size: {size}, points: [{points}], shifts: [{shifts}]}},"

    return "\n".join(map(one, marks))


def _json(value: object) -> str:
    """With nothing that could end the script around it."""
    return json.dumps(value).replace("<", "\\u003c")
