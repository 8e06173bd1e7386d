"""Write a slab with the patterns that were found for it, as an ordinary declaration."""

import ast
import json
import keyword
import string
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import sympy as sp
from sympy.printing.str import StrPrinter

from yieldline.codegen.templates import render
from yieldline.derivations.algebra.substituting import with_values
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.bodies.slabs.plan import Steel, sizes_and_moments
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.finding.drafts import Draft, Variable
from yieldline.derivations.finding.question import Question
from yieldline.derivations.language import parts
from yieldline.derivations.language.concretes import SquareLocus
from yieldline.derivations.language.coordinates import COORDINATES, FAR
from yieldline.derivations.language.fingerprint import fingerprint
from yieldline.derivations.language.quantities import Facts, Quantity
from yieldline.derivations.language.sections import Section
from yieldline.derivations.language.slabs import Slab
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.terms.dimensions import a_length, dimension
from yieldline.derivations.terms.loads import PlacedLoad, Spread
from yieldline.derivations.terms.notation import in_plain_symbols

_WIDTH = 100
_KINDS = {(0, 1): "length", (0, 2): "area", (1, 0): "force", (1, -2): "stress", (0, 0): "ratio"}
_LOADS = {
    Spread.POINT: "Force",
    Spread.COUPLE: "Couple",
    Spread.LINE: "LineLoad",
    Spread.SURFACE: "Pressure",
}


@dataclass(frozen=True)
class _Group:
    """Items between brackets, on one line if they fit and else on one each."""

    opening: str
    items: Sequence[Any]
    closing: str = ")"

    def __str__(self) -> str:
        return f"{self.opening}{', '.join(map(str, self.items))}{self.closing}"

    def text(self, indent: str = "") -> str:
        inner = indent + "    "
        if len(f"{indent}{self},") <= _WIDTH:
            return f"{indent}{self}"
        rows = (e.text(inner) if isinstance(e, _Group) else f"{inner}{e}" for e in self.items)
        return "".join(
            [f"{indent}{self.opening}\n", *(f"{r},\n" for r in rows), indent, self.closing]
        )


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable())


class _Expressions(StrPrinter):
    """Prints with the Python name of each symbol, and notes what must be imported."""

    def __init__(self, names: Mapping[str, str]) -> None:
        super().__init__()
        self.names, self.imports = names, set[str]()

    def _print_Symbol(self, symbol: sp.Symbol) -> str:
        return self.names[symbol.name]

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"

    def _print_Rational(self, number: sp.Rational) -> str:
        return str(number.p) if number.q == 1 else f"Rational({number.p}, {number.q})"

    def __call__(self, expr: Any) -> str:
        tree = ast.parse(self.doprint(sp.sympify(expr).xreplace({FAR.plain: sp.oo})))
        used = {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}
        self.imports |= used - {*self.names.values()}
        return ast.unparse(tree)


class _Writer:
    def __init__(self, question: Question, name: str) -> None:
        self.question, self.plan, notation = question, question.plan, question.notation
        self.taken = {"yl", "slab", "others", "live", "beam", name, *dir(sp.functions)}
        self.taken -= {"beta", "gamma", "zeta", "N", "S", "Y", "li", "re", "im", "ff", "rf"}
        self.taken |= {"pi", "oo", "Rational", "Eq", "Ne"}
        self.declared = {each.name for each in (*notation.everything, *question.moments)}
        self.names: dict[str, str] = {}
        for quantity in sorted(notation.everything, key=lambda each: each.name in self.taken):
            self.names[quantity.name] = self._fresh(quantity.name + "_" * n for n in count())
        for axis, symbol in zip("xy", COORDINATES, strict=True):
            self.names[symbol.name] = next(
                n for k in count() if (n := axis + "_" * k) not in self.taken
            )
        self.expr = _Expressions(self.names)
        self.points: dict[Vector, str] = {}
        sections = dict.fromkeys(facts.section for facts in question.moments.values())
        options = (f"section_{n}" if n > 1 else "section" for n in count(1))
        self.sections = {section: self._fresh(options) for section in sections}

    def _fresh(self, options: Iterable[str]) -> str:
        name = next(n for n in options if n not in self.taken and not keyword.iskeyword(n))
        self.taken.add(name)
        return name

    def _point(self, point: Vector) -> str:
        known = (name for each, name in self.points.items() if _are_same(each, point))
        return next(known, f"({', '.join(map(self.expr, point))})")

    def _list(self, points: Iterable[Vector], key: str = "") -> _Group:
        return _Group(f"{key}[", [*map(self._point, points)], "]")

    def name_points(self, points: Iterable[Vector]) -> list[str]:
        """The lines that name those which have no name yet, a few to each."""
        rows: list[list[tuple[str, str]]] = []
        for point in points:
            if (text := self._point(point)) not in self.points.values():
                letters = (f"{c}{n or ''}" for n in count() for c in string.ascii_uppercase)
                self.points[point] = name = self._fresh(e for e in letters if e not in "IO")
                is_full = not rows or sum(len(n + t) + 4 for n, t in rows[-1]) + len(text) > 70
                rows += [[]] * is_full
                rows[-1] = [*rows[-1], (name, text)]
        return [" = ".join(map(", ".join, zip(*row, strict=True))) for row in rows]

    def symbol(self, quantity: Quantity) -> str:
        facts, name = quantity.facts, self.names[quantity.name]
        span, powers = facts.range, (facts.dimension.force, facts.dimension.length)
        kind = "angle" if facts.is_angle else _KINDS.get(powers, "quantity")
        limits: dict[str, Any] = {}
        if kind == "quantity":
            limits = dict(zip(("force", "length"), powers, strict=True))
        if facts.is_angle or (span.low, span.open_low) != (0, True):
            limits["above" if span.open_low else "at_least"] = span.low
        if span.high != sp.oo:
            limits["below" if span.open_high else "at_most"] = span.high
        limits |= {"default": facts.default, "typical": facts.typical}
        texts = {k: self._number(v) for k, v in limits.items() if v is not None}
        if {"at_least", "at_most"} <= texts.keys():
            texts = {"between": f"({texts.pop('at_least')}, {texts.pop('at_most')})", **texts}
        words = [_quoted(quantity.name), _quoted(facts.meaning)]
        return _Group(f"{name} = yl.{kind}(", [*words, *map("=".join, texts.items())]).text()

    def _number(self, value: sp.Expr) -> str:
        """A decimal is read exactly, and is plainer than a fraction."""
        is_decimal = value.is_Rational and value.q > 1 and 10**6 % value.q == 0
        return repr(float(value)) if is_decimal else self.expr(in_plain_symbols(value))

    def variable(self, variable: Variable) -> tuple[Quantity, str]:
        """The quantity for a variable, and the line that declares it."""
        options = (variable.kind + f"_{n}" * bool(n) for n in count())
        name = self._fresh(each for each in options if each not in self.declared)
        self.names[name] = name
        meaning = (
            "radius of a fan"
            if variable.kind == "R"
            else f"place of a corner, along {variable.kind}"
        )
        size = dimension(
            a_length(sizes_and_moments(of_kind(self.question.mechanism.parts, Slab)[0])[0]), ""
        )
        span = Range(variable.low, variable.high, variable.kind == "R")
        lengths = size if self.plan.plate.edges and size is not None else FAR.facts.dimension
        quantity = Quantity(name, Facts(meaning, lengths, span))
        return quantity, self.symbol(quantity)

    def section(self, section: Section) -> str:
        """The line that declares a section. Any but the usual concrete is written out."""

        def text(expr: sp.Basic) -> str:
            return self.expr(in_plain_symbols(expr))

        condition = section.material.condition
        self.names |= {each.name: each.name for each in condition.stresses}
        function = f"lambda {', '.join(map(str, condition.stresses))}: ["
        stated = [
            _quoted(condition.name),
            _Group(function, [*map(text, condition.inequalities)], "]"),
        ]
        stated.append(
            _Group("requires=[", [text(e) for e in condition.requires if e.free_symbols], "]")
        )
        strength = next(iter(condition.inequalities[1:]), sp.true).args[1:]
        is_plain = strength and fingerprint(condition) == fingerprint(SquareLocus(*strength))
        bars = [
            _Group(
                "yl.Layer(",
                [text(each.yield_force), f"at={text(each.at)}"]
                + [f"along={_quoted(each.along)}"] * (each.along != "xy")
                + ["tension_only=True"] * each.tension_only,
            )
            for each in section.bars
        ]
        items: list[Any] = [f"depth={text(section.depth)}"]
        items += [] if section.width is None else [f"width={text(section.width)}"]
        items.append(
            f"concrete={text(strength[0])}"
            if is_plain
            else _Group("concrete=yl.YieldCondition(", stated)
        )
        return _Group(
            f"{self.sections[section]} = yl.Section(", [*items, _Group("bars=[", bars, "]")]
        ).text()

    def _section_of(self, moment: sp.Expr) -> list[str]:
        """The argument for the section that a yield moment comes from, if it does."""
        moments = self.question.moments.items()
        return [f"section={self.sections[f.section]}" for q, f in moments if q.plain == moment]

    def _steel(self, steel: Steel) -> list[str]:
        """A region may have taken one of its moments from the slab's section."""
        stated = {"sagging": steel.sagging, "hogging": steel.hogging}
        own = {key: pair for key, pair in stated.items() if not self._section_of(pair[0])}
        texts = {key: [*map(self.expr, pair)] for key, pair in own.items()}
        given = [f"{k}={x}" if x == y else f"{k}=({x}, {y})" for k, (x, y) in texts.items()]
        return given or self._section_of(steel.sagging[0])

    def slab(self, weakened: Sequence[int]) -> str:
        """The edges at the indices `weakened` get the slab's own top steel."""
        plate, items = self.plan.plate, list[Any]()
        has_top = any(each.hogging != (0, 0) for each in (plate.steel, *plate.regions))
        edges = [
            _quoted("clamped" if has_top else "simple")
            if index in weakened
            else _quoted(edge.kind)
            if edge.moment is None
            else f"yl.Clamped({self.expr(edge.moment)})"
            for index, edge in enumerate(plate.edges)
        ]
        items += [self._list(plate.outline)] if plate.outline else []
        items += [f"radius={self.expr(plate.radius)}"] if plate.radius is not None else []
        if edges:
            items.append(
                _Group("edges=[", edges, "]") if len({*edges}) > 1 else f"edges={edges[0]}"
            )
        items += self._steel(plate.steel)
        regions = [
            _Group("yl.Region(", [self._list(e.corners), *self._steel(e)]) for e in plate.regions
        ]
        lists: dict[str, Sequence[Any]] = {
            "columns": [*map(self._point, plate.columns)],
            "walls": [*map(self._list, plate.walls)],
            "openings": [*map(self._list, plate.openings)],
            "regions": regions,
        }
        items += [_Group(f"{key}=[", own, "]") for key, own in lists.items() if own]
        return _Group("slab = yl.Slab(", items).text()

    def _load(self, load: PlacedLoad) -> _Group:
        items: list[Any] = [self.expr(load.size)]
        if load.points:
            is_one = load.argument == "at"
            items.append(
                f"at={self._point(load.points[0])}"
                if is_one
                else self._list(load.points, f"{load.argument}=")
            )
        if load.direction:
            items.append(f"axis=({', '.join(map(self.expr, load.direction))})")
        if load.profile != 1:
            places = ", ".join(self.names[each.name] for each in COORDINATES)
            items.append(f"varying=lambda {places}: {self.expr(load.profile)}")
        kind = _LOADS[load.spread]
        items += [f"label={_quoted(load.label)}"] * (load.label != getattr(parts, kind).label)
        return _Group(f"yl.{kind}(", items)

    def loads(self) -> Iterator[str]:
        live = [self._load(load) for load in self.plan.loads if load.is_live]
        others = [self._load(load) for load in self.plan.loads if not load.is_live]
        for rib in self.plan.ribs:
            moments = self._section_of(rib.sagging) or [
                f"moment={self.expr(rib.sagging)}",
                f"hogging={self.expr(rib.hogging)}",
            ]
            others.append(_Group("yl.Member(", [*map(self._point, rib.ends), *moments]))
        if others:
            yield _Group("others = [", others, "]").text()
        one = _Group(f"live = {live[0].opening}", live[0].items)
        yield (_Group("live = [", live, "]") if live[1:] else one).text()

    def mechanism(self, draft: Draft, variables: Sequence[Quantity], opening: str) -> _Group:
        has_others = self.plan.ribs or not all(load.is_live for load in self.plan.loads)
        items: list[Any] = ["slab", *["*others"] * bool(has_others)]
        for panel, axis in zip(draft.panels, draft.axes, strict=True):
            turning = [self._list(axis, "axis="), "turns=1"] if axis else []
            items.append(_Group("yl.Panel(", [self._list(panel), *turning]))
        items += [f"yl.Panel.fan({self._point(c)}, {self.expr(r)})" for c, r in draft.fans]
        items += [*["yl.Panel.rest()"] * draft.has_rest, "load=live"]
        items += [f"minimise_over=[{', '.join(map(str, variables))}]"] * bool(variables)
        if limits := self.question.mechanism.requires:
            items.append(
                _Group("requires=[", [self.expr(in_plain_symbols(e)) for e in limits], "]")
            )
        return _Group(f"{opening}yl.Mechanism(", items)


def _are_same(first: Vector, second: Vector) -> bool:
    return all(sp.expand(a - b) == 0 for a, b in zip(first, second, strict=True))


def declaration_source(
    question: Question,
    drafts: Sequence[Draft],
    name: str,
    title: str,
    paragraphs: Sequence[str] = ("A pattern on trial.",),
    weakened: Sequence[int] = (),
) -> str:
    """Several drafts compete. The `paragraphs` are the docstring, and hold no text of a user's."""
    writer, notation, plate = _Writer(question, name), question.notation, question.plan.plate
    symbols = [writer.symbol(each) for each in (*notation.parameters, notation.load)]
    stated = [*plate.outline, *(corner for each in plate.openings for corner in each)]
    symbols += map(writer.section, writer.sections)
    fixed = [*writer.name_points(stated), writer.slab(weakened), *writer.loads()]
    blocks, ways = [symbols, fixed], []
    for number, draft in enumerate(drafts, 1):
        declared = [writer.variable(each) for each in draft.variables]
        variables = [quantity for quantity, _ in declared]
        names = {old.symbol: new.plain for old, new in zip(draft.variables, variables, strict=True)}
        draft = with_values(draft, names)
        named = writer.name_points(corner for panel in draft.panels for corner in panel)
        blocks.append([*(line for _, line in declared), *named])
        opening = f'"pattern {number}": ' if drafts[1:] else f"{name} = "
        ways.append(writer.mechanism(draft, variables, opening))
    first = _Group(f"{name} = yl.Lowest(", [_Group("{", ways, "}")]) if ways[1:] else ways[0]
    blocks.append([_Group(first.opening, [*first.items, f"title={_quoted(title)}"]).text()])
    return render(
        "python/declaration.py.jinja",
        {},
        docstring="\n\n".join(textwrap.fill(each, _WIDTH - 3) for each in paragraphs),
        imports=sorted(writer.expr.imports),
        paragraphs=[block for block in blocks if block],
    )
