"""The work of one mechanism as the table that engineers use, with like terms summed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial

import sympy as sp

from yieldline.codegen.brevity.lengths import printed_length
from yieldline.codegen.brevity.names import Names
from yieldline.codegen.brevity.record import equals
from yieldline.codegen.brevity.scope import sign_at
from yieldline.derivations.algebra.factoring import factorise
from yieldline.derivations.algebra.radicals import simplify_roots
from yieldline.derivations.algebra.squares import with_squares
from yieldline.derivations.algebra.tidying import Signs, size, tidy
from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.dispatch import entry_for, of_kind
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.terms.notation import in_plain_symbols
from yieldline.derivations.terms.records import Folding, Pushing, Sliding, Stretching, Term
from yieldline.derivations.work.equation import WorkEquation
from yieldline.derivations.work.term_work import Work

# The dissipation of a row's material at that row's angle.
DISSIPATION = sp.Symbol("_dissipation")
TOTALS = {
    kind: sp.Symbol(f"W_{s}") for kind, s in (("internal", "i"), ("dead", "d"), ("live", "e"))
}
# For each column: the most characters in a cell, and the letters for what is longer.
_CELLS = {
    "extent": (13, ()),
    "movement": (15, ("u", "v", "U")),
    "angle": (10, ("alpha", "psi")),
    "resistance": (15, ()),
}
_LONGEST_WORK, _LONGEST_TO_TIDY = 24, 130


@dataclass(frozen=True)
class WorkRow:
    """Work = count × extent × movement × resistance, as far as those are given."""

    labels: tuple[str, ...]
    kind: str
    work: sp.Expr
    count: int = 1
    # A length or an area. A hinge has a place instead.
    extent: sp.Expr | None = None
    at: Vector = ()
    # A rotation or a jump, or for a load its work for each unit of its size.
    movement: sp.Expr | None = None
    # From the face to the jump.
    angle: sp.Expr | None = None
    # A moment, a dissipation or a yield force, or the size of a load.
    resistance: sp.Expr | None = None
    # Whether its cells are still to be simplified.
    is_rough: bool = field(default=False, compare=False)

    @property
    def factors(self) -> list[sp.Expr]:
        return [each for each in (self.extent, self.movement, self.resistance) if each is not None]


@dataclass(frozen=True)
class WorkTable:
    """The rows of one work equation, what their long cells stand for, and their sums."""

    rows: list[WorkRow]
    # Of the part, the extent and the movement.
    headings: tuple[str, str, str]
    names: list[sp.Eq]
    totals: list[sp.Eq]
    balance: sp.Eq
    # The balance solved for the load. False if the live load does no work.
    solved: sp.Basic

    @property
    def internal(self) -> list[WorkRow]:
        return [row for row in self.rows if row.kind == "internal"]

    @property
    def loads(self) -> list[WorkRow]:
        return [row for row in self.rows if row.kind != "internal"]

    @property
    def has_angles(self) -> bool:
        return any(row.angle is not None for row in self.rows)

    @property
    def has_extents(self) -> bool:
        return any(row.extent is not None or row.at for row in self.rows)

    @property
    def refers_to_dissipation(self) -> bool:
        return any(row.resistance == DISSIPATION for row in self.rows)


def work_table(equation: WorkEquation, load: sp.Symbol, inputs: Domain, names: Names) -> WorkTable:
    """`inputs` is their domain, and `names` hands out symbols for the cells that are long."""
    objective = equation.objective
    points = inputs.extended_by(objective.variables, objective.constraint).points
    signs = Signs(lambda _: 0, cache(partial(sign_at, points)))
    pairs = zip(equation.terms, equation.works, strict=False)
    rows = [
        _tidied(row, equation, signs)
        for term, work in pairs
        for row in entry_for(_ROWS, term)(term, work)
    ]
    rows = _summed([row for row in rows if row.work != 0 or row.angle is not None])
    if len({term.material for term in of_kind(equation.terms, Sliding)}) > 1:
        rows = [*map(_with_own_dissipation, rows)]
    headings = _headings(equation.terms)
    definitions: dict[sp.Symbol, sp.Expr] = {}
    kinds = [row.kind for row in rows]
    shown = [_fitted(r, headings[2], kinds.count(r.kind) == 1, names, definitions) for r in rows]
    totals = [
        equals(
            symbol,
            _total(
                [r for r in rows if r.kind == kind], [r for r in shown if r.kind == kind], signs
            ),
        )
        for kind, symbol in TOTALS.items()
        if any(row.kind == kind for row in rows)
    ]
    internal, dead, live = (
        s if any(e.lhs == s for e in totals) else sp.S.Zero for s in TOTALS.values()
    )
    solved = sp.false
    if equation.unknown_sense:
        solved = equals(load, equation.unknown_sense * objective.expr)
    elif equation.gives_load:
        per_unit = sp.Add(*(work.expr / load for work in equation.works if work.kind == "live"))
        solved = equals(load, (internal - dead) / per_unit)
    named = [equals(*pair) for pair in definitions.items()]
    return WorkTable(shown, headings, named, totals, equals(dead + live, internal), solved)


def _shortened(signs: Signs, expr: sp.Expr) -> sp.Expr:
    if expr.is_Atom or expr.has(sp.Piecewise, sp.Min, sp.Max) or size(expr) > _LONGEST_TO_TIDY:
        return expr
    return tidy(expr, signs)


def _tidied(row: WorkRow, equation: WorkEquation, signs: Signs) -> WorkRow:
    """In plain symbols. Only the cells of yield lines and hinges come as they were worked out."""

    def plain(expr: sp.Expr) -> sp.Expr:
        return sp.sympify(in_plain_symbols(sp.sympify(expr)).xreplace(equation.settled))

    def tidied(expr: sp.Expr) -> sp.Expr:
        # Samples choose the sign of a length. A wrong one would cancel in length × rotation.
        bare = factorise(simplify_roots(expr, signs.guessed)).expr
        return with_squares(_shortened(signs, bare), signs.proved)

    cells = {name: getattr(row, name) for name in (*_CELLS, "work")}
    cells = {name: plain(cell) for name, cell in cells.items() if cell is not None}
    if row.is_rough:
        cells = {n: e if e.is_Atom or e.has(sp.Min) else tidied(e) for n, e in cells.items()}
    return replace(row, at=tuple(map(plain, row.at)), **cells)


def _folding_rows(term: Folding, work: Work) -> Iterator[WorkRow]:
    for each in term.rows:
        label = term.label + (f", bars along {each.bars}" if each.bars else "")
        yield WorkRow(
            (label,),
            work.kind,
            each.work,
            1,
            each.length,
            each.at,
            each.rotation,
            None,
            each.moment,
            True,
        )


def _sliding_rows(term: Sliding, work: Work) -> Iterator[WorkRow]:
    area, jump = in_plain_symbols(term.area), in_plain_symbols(term.jump)
    own = work.expr / (area * jump)
    is_plain = printed_length(own) <= _CELLS["resistance"][0] and not own.has(sp.Piecewise)
    yield WorkRow(
        (term.label,),
        work.kind,
        work.expr,
        1,
        area,
        (),
        jump,
        term.angle,
        own if is_plain else DISSIPATION,
    )


def _stretching_rows(term: Stretching, work: Work) -> Iterator[WorkRow]:
    force = in_plain_symbols(term.force)
    yield WorkRow((term.label,), work.kind, work.expr, movement=work.expr / force, resistance=force)


def _pushing_rows(term: Pushing, work: Work) -> Iterator[WorkRow]:
    # That is the label of a Pressure that was given none.
    label = "pressure" if term.label == "stress" else term.label
    yield WorkRow((label,), work.kind, work.expr, movement=term.per_unit, resistance=term.size)


def _other_rows(term: Term, work: Work) -> Iterator[WorkRow]:
    yield WorkRow((term.label,), work.kind, work.shown or work.expr)


_ROWS: dict[type[Term], Callable[..., Iterator[WorkRow]]] = {
    Folding: _folding_rows,
    Sliding: _sliding_rows,
    Stretching: _stretching_rows,
    Pushing: _pushing_rows,
    Term: _other_rows,
}


def _with_own_dissipation(row: WorkRow) -> WorkRow:
    """Among several materials, one symbol for the dissipation would not say whose it is."""
    if row.resistance != DISSIPATION:
        return row
    return replace(row, resistance=row.work / (row.count * sp.Mul(*row.factors[:2])))


def _headings(terms: Sequence[Term]) -> tuple[str, str, str]:
    rows = [row for term in of_kind(terms, Folding) for row in term.rows]
    if rows:
        is_frame = all(row.at for row in rows)
        return ("hinge", "at", "rotation") if is_frame else ("line", "length", "rotation")
    return ("line" if of_kind(terms, Sliding) else "part", "area", "jump")


def _summed(rows: list[WorkRow]) -> list[WorkRow]:
    """Rows that differ only in their labels become one."""
    alike: dict[WorkRow, list[str]] = {}
    for row in rows:
        alike.setdefault(replace(row, labels=row.labels * (row.kind != "internal")), []).extend(
            row.labels
        )
    return [
        replace(
            row, labels=tuple(dict.fromkeys(labels)), count=len(labels), work=len(labels) * row.work
        )
        for row, labels in alike.items()
    ]


def _fitted(
    row: WorkRow, movement: str, is_alone: bool, names: Names, definitions: dict[sp.Symbol, sp.Expr]
) -> WorkRow:
    """With a name for each cell that is too long. A long work is then the product of the cells."""

    def named(expr: sp.Expr, letters: Sequence[str]) -> sp.Symbol:
        definitions[symbol := names.numbered(expr, letters)] = expr
        return symbol

    for column, (most, letters) in _CELLS.items():
        cell = getattr(row, column)
        if cell is not None and (printed_length(cell) > most or cell.has(sp.Piecewise)):
            turns = column == "movement" and movement == "rotation" and row.kind == "internal"
            row = replace(
                row, **{column: named(cell, ("theta", "omega", "psi") if turns else letters)}
            )
    if printed_length(row.work) <= _LONGEST_WORK and not row.work.has(sp.Piecewise):
        return row
    product = sp.Mul(row.count, *row.factors)
    is_product = (
        row.factors and row.resistance != DISSIPATION and printed_length(product) <= _LONGEST_WORK
    )
    if is_product or is_alone:
        return replace(row, work=product if is_product else TOTALS[row.kind])
    return replace(row, work=named(row.work, ("W", "E")))


def _total(rows: list[WorkRow], shown: list[WorkRow], signs: Signs) -> sp.Expr:
    """With like terms summed, unless the sum of the cells as they stand is much shorter."""
    cells = sp.Add(*(row.work for row in shown))
    whole = sp.Add(*(row.work for row in rows))
    if cells in TOTALS.values():
        return whole
    if len(rows) == 1 or any(
        row.angle is not None and row.work != c.work for row, c in zip(rows, shown, strict=True)
    ):
        return cells
    whole = min(_like_terms_summed(whole, signs), _shortened(signs, whole), key=printed_length)
    return whole if printed_length(whole) < 2 * printed_length(cells) + 30 else cells


def _like_terms_summed(total: sp.Expr, signs: Signs) -> sp.Expr:
    """One term for each divisor, which in a slab is one for each panel."""
    tops: dict[sp.Expr, sp.Expr] = {}
    for term in sp.Add.make_args(total):
        top, bottom = term.as_numer_denom()
        number, bottom = bottom.as_coeff_Mul()
        parts = sp.Mul.make_args(bottom)
        # b/(y (b − y)) is 1/y + 1/(b − y).
        is_pair = len(parts) == 2 and sp.Add(*parts) in sp.Mul.make_args(top)
        for divisor in parts if is_pair else [bottom]:
            share = top / number / (sp.Add(*parts) if is_pair else 1)
            tops[divisor] = tops.get(divisor, sp.S.Zero) + share
    return sp.Add(*(_shortened(signs, top) / divisor for divisor, top in tops.items()))
