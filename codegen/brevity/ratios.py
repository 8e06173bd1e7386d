"""Write a result in ratios of like quantities, such as λ = b/a, where that is much shorter."""

from collections.abc import Iterator, Sequence
from itertools import count

import sympy as sp

from yieldline.codegen.brevity.lengths import total_length
from yieldline.codegen.brevity.names import Names
from yieldline.codegen.brevity.record import Summary
from yieldline.codegen.brevity.scope import Scope
from yieldline.codegen.notation.mathematics import name_parts
from yieldline.derivations.minimiser.problem import Point

_LETTERS = {(0, 1): ("lambda", "kappa", "zeta"), (1, -2): ("kappa", "zeta", "chi")}
_OTHERS = ("mu", "kappa", "zeta", "chi", "omega", "Ratio")
# A new symbol must save this many characters more than its definition takes.
_GAIN = 14


class _MixedError(Exception):
    """A formula adds the quantities to others, so that their ratios are not all that matters."""


def with_ratios(summary: Summary, scope: Scope, names: Names) -> Summary:
    """For each dimension in turn, with the inputs as multiples of the one that serves best."""
    if any(brief.steps or brief.exceptions for brief in summary.briefs):
        return summary
    used = sp.Tuple(*summary.formulas).free_symbols
    kinds: dict[tuple[int, int], list[sp.Symbol]] = {}
    for quantity in (*scope.derivation.inputs, *scope.derivation.notation.groups):
        kind = names.dimension(quantity.plain)
        if quantity.plain in used and kind and (kind.force or kind.length):
            kinds.setdefault((kind.force, kind.length), []).append(quantity.plain)
    for powers, alike in kinds.items():
        stand_ins = {
            symbol: sp.Symbol(f"_{n}" if len(alike) == 2 else f"_r_{n}")
            for n, symbol in enumerate(alike)
        }
        units = [s for s in alike if len(alike) > 1 and _is_positive(s, scope)]
        ways = {unit: way for unit in units if (way := _in_unit(summary, unit, stand_ins))}
        unit = min(ways, key=lambda each: total_length(ways[each].formulas), default=None)
        cost = (len(alike) - 1) * (_GAIN + 4) + total_length(alike)
        if unit is None or total_length(ways[unit].formulas) + cost > total_length(
            summary.formulas
        ):
            continue
        letters = (*_LETTERS.get(powers, ()), *_OTHERS)
        others = [symbol for symbol in alike if symbol != unit]
        ratios = {s: names.first_free(s / unit, _spellings(s, others, letters)) for s in others}
        summary = _in_unit(summary, unit, {**stand_ins, **ratios}) or summary
        for symbol, name in ratios.items():
            summary = summary.with_name(name, symbol / unit)
    return summary


def _spellings(symbol: sp.Symbol, others: list[sp.Symbol], letters: Sequence[str]) -> Iterator[str]:
    """λ if it is the one ratio of its kind, and otherwise λ_b for b/a, or κ_x for σ_x/f_c."""
    ends = {each: name_parts(each.name)[0][-1] for each in others}
    if len(others) == 1:
        yield from letters
    elif len({*ends.values()}) == len(ends):
        yield from (f"{letter}_{ends[symbol]}" for letter in letters)
    yield from (f"{letters[0]}_{number}" for number in count(1))


def _is_positive(symbol: sp.Symbol, scope: Scope) -> bool:
    span = scope.problem.parameters.get(symbol)
    return (
        bool(span) and scope.inputs.bounds(symbol)[0] >= 0 and not scope.inputs.can_vanish(symbol)
    )


def _in_unit(summary: Summary, unit: sp.Symbol, ratios: Point) -> Summary | None:
    values = {**ratios, unit: sp.S.One}

    def formula(expr: sp.Expr) -> sp.Expr:
        size, scaled = unit ** _degree(expr, values), sp.sympify(expr.xreplace(values))
        # A number in front has gone into a sum that was left alone.
        number, rest = scaled.primitive() if scaled.is_Add else (sp.S.One, scaled)
        return scaled if size == 1 else sp.Mul(number, size, rest)

    def limit(each: sp.Rel) -> sp.Basic:
        _degree(sp.Add(*each.args, evaluate=False), values)
        left, right = (sp.sympify(side.xreplace(values)) for side in each.args)
        turned = left.is_number and not right.is_number
        found = each.func(left, right, evaluate=False)
        return found.reversed if turned else found

    try:
        return summary.changed(formula, limit)
    except _MixedError:
        return None


def _degree(expr: sp.Expr, symbols: Point) -> sp.Expr:
    """The power by which an expression grows if all of these symbols grow alike."""
    if not expr.has(*symbols):
        return sp.S.Zero
    if expr.is_Symbol:
        return sp.S.One
    if expr.is_Pow and expr.exp.is_Rational:
        return _degree(expr.base, symbols) * expr.exp
    if isinstance(expr, sp.Piecewise):
        raise _MixedError
    degrees = [_degree(arg, symbols) for arg in expr.args if arg != 0]
    if expr.is_Mul:
        return sp.Add(*degrees)
    is_scaled = isinstance(expr, sp.Add | sp.Abs | sp.Min | sp.Max)
    if len({*degrees}) > 1 or (degrees[0] != 0 and not is_scaled):
        raise _MixedError
    return degrees[0]
