"""Find what repeats in a result, and name it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache, partial
from itertools import combinations

import sympy as sp

from yieldline.codegen.brevity.lengths import printed_length, total_length
from yieldline.codegen.brevity.limits import limit_key
from yieldline.codegen.brevity.names import Names
from yieldline.codegen.brevity.record import Summary, equals, relations
from yieldline.codegen.notation.printer import sympy_text
from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.algebra.unfolding import TRIGONOMETRIC
from yieldline.derivations.language.quantities import Dimension

# In characters, and in signs. A reader takes in 1 − sin α faster than a name for it.
_SHORTEST, _SMALLEST = 8, 9
# What a name takes wherever it stands, what its definition adds, and what it must save besides.
_NAME, _DEFINITION, _GAIN = 3, 4, 6
_MOST_NAMES, _AT_A_GLANCE = 24, 90
_STAND_IN = sp.Symbol("_N_1", real=True)


def _recurring_limits(summary: Summary) -> Iterator[tuple[sp.Expr, dict[sp.Rel, bool]]]:
    """Each long limit of several regimes, and whether each has it the other way round."""
    alike: dict[object, list[tuple[sp.Rel, int]]] = {}
    for limit in (each for condition in summary.conditions for each in relations(condition)):
        is_solved = limit.lhs.is_Symbol or printed_length(limit) < 3 * _SHORTEST
        if not is_solved and not isinstance(limit, sp.Eq | sp.Ne):
            key, side = limit_key(limit.lhs - limit.rhs)
            alike.setdefault(key, []).append((limit, side))
    for uses in [each for each in alike.values() if len(each) > 1][:_MOST_NAMES]:
        model, way = min(uses, key=lambda use: printed_length(use[0]))
        yield model.lhs - model.rhs, {limit: side != way for limit, side in uses}


def _limit_named(turned: dict[sp.Rel, bool], name: sp.Symbol, limit: sp.Rel) -> sp.Rel:
    if limit not in turned:
        return limit
    return (limit.reversed if turned[limit] else limit).func(name, 0, evaluate=False)


def with_repeats_named(summary: Summary, names: Names) -> Summary:
    """Name the limits that recur and the lengths of edges, and then whatever saves most."""
    # Each stand-in, with the letters that its name may take.
    found: dict[sp.Symbol, tuple[str, ...]] = {}

    def stand_in(meaning: sp.Expr, *letters: str) -> sp.Symbol:
        symbol = sp.Symbol(f"_N_{chr(ord('A') + len(found))}", real=True)
        found[symbol] = letters
        names.stand_in(symbol, meaning)
        return symbol

    for meaning, sides in _recurring_limits(summary):
        name = stand_in(meaning, "g", "G")
        compare = partial(_limit_named, sides, name)
        summary = summary.changed(lambda expr: expr, compare).with_name(name, meaning)
    while len(found) < _MOST_NAMES and (part := _next_part(summary, names)) is not None:
        name = stand_in(part)
        summary = summary.changed(partial(with_part_named, part=part, name=name))
        summary = summary.with_name(name, part)
    for name in found:
        summary = _unless_needless(summary, name)
    return _in_order(summary, found, names)


def _unless_needless(summary: Summary, name: sp.Symbol) -> Summary:
    """Later names may have left an earlier one with a single use, or with little to stand for."""
    (own,) = (each for each in summary.names if each.lhs == name)
    uses = sum(formula.count(name) for formula in summary.formulas)
    if uses > 1 and _is_nameable(own.rhs):
        return summary
    others = tuple(each for each in summary.names if each is not own)
    return replace(summary, names=others).changed(lambda expr: expr.xreplace({name: own.rhs}))


def _in_order(summary: Summary, found: dict[sp.Symbol, tuple[str, ...]], names: Names) -> Summary:
    """The stand-ins as proper symbols, numbered in the order of their definitions."""
    final: dict[sp.Symbol, sp.Symbol] = {}
    for each in (each for each in summary.names if each.lhs in found):
        final[each.lhs] = names.numbered(each.rhs.xreplace(final), found[each.lhs])
    summary = summary.changed(lambda expr: expr.xreplace(final))
    return replace(
        summary, names=tuple(equals(final.get(e.lhs, e.lhs), e.rhs) for e in summary.names)
    )


def _next_part(summary: Summary, names: Names) -> sp.Expr | None:
    # A twin's load only mirrors another, and is no reason for a name.
    own = tuple(replace(b, load=equals(b.load.lhs, 0)) if b.twin else b for b in summary.briefs)
    formulas = replace(summary, briefs=own).formulas
    nodes = Counter(node for each in formulas for node in _nodes(each))
    roots = Counter(_bare(node) for node in nodes.elements() if is_root(node))
    edges = (root for root, times in roots.items() if times > 2 and _is_edge(root, names))
    return min(
        edges, key=lambda e: (printed_length(e), sympy_text(e)), default=_best(formulas, nodes)
    )


def _is_edge(root: sp.Expr, names: Names) -> bool:
    """Whether it is a length by Pythagoras, which a textbook always names."""
    squares = all(term.as_coeff_Mul()[1].as_base_exp()[1] == 2 for term in root.base.args)
    return squares and root.base.is_Add and names.dimension(root) == Dimension(length=sp.S.One)


def _best(formulas: list[sp.Expr], nodes: Counter[sp.Expr]) -> sp.Expr | None:
    """The part whose name saves most, if that is enough."""
    # A sum or a product may also repeat within longer ones.
    guesses: Counter[sp.Expr] = Counter()
    for node, times in nodes.items():
        guesses[_bare(node)] += times
    for kind in (sp.Add, sp.Mul):
        wholes = {node: frozenset(node.args) for node in nodes if isinstance(node, kind)}
        for first, second in combinations(wholes.values(), 2):
            if len(shared := first & second) > 1:
                part = _bare(kind(*shared))
                own = frozenset(part.args)
                guesses[part] = max(
                    guesses[part], sum(nodes[n] for n, e in wholes.items() if own <= e)
                )
    likely = [part for part, times in guesses.items() if times > 1 and _is_nameable(part)]
    likely = [p for p in likely if guesses[sp.Pow(p, sp.S.Half, evaluate=False)] < guesses[p]]
    likely.sort(key=lambda p: (-(guesses[p] - 1) * (printed_length(p) - _NAME), sympy_text(p)))
    before = total_length(formulas)

    def gain(part: sp.Expr) -> float:
        after = total_length(with_part_named(each, part, _STAND_IN) for each in formulas)
        # A sum or a root more often means something than a product does.
        return (before - after - printed_length(part) - _DEFINITION) * (0.6 if part.is_Mul else 1)

    # A small result is read at a glance, and a name would only send the eye away.
    gains = {part: gain(part) for part in likely[:6] if before > _AT_A_GLANCE}
    best = max(gains, key=lambda part: gains[part], default=None)
    return best if best is not None and gains[best] >= _GAIN else None


def _nodes(expr: sp.Expr) -> Iterator[sp.Expr]:
    if expr.args and not isinstance(expr, sp.Piecewise):
        yield expr
        for arg in expr.args:
            yield from _nodes(arg)


def _bare(node: sp.Expr) -> sp.Expr:
    """Without a number in front, and a root without its power."""
    if node.is_Mul:
        rest = node.as_coeff_Mul()[1]
        return rest if rest.is_Mul else _bare(rest)
    if is_root(node) and node.exp.q == 2:
        return sp.Pow(node.base, sp.S.Half, evaluate=False)
    return node


def _is_nameable(part: sp.Expr) -> bool:
    if not part.args or part.is_number or isinstance(part, TRIGONOMETRIC):
        return False
    if isinstance(part, sp.exp) or (is_root(part) and part.base.is_Add):
        return printed_length(part) >= _SHORTEST
    # A name for a mere product or power hides more than it spares.
    return part.has(sp.Add) and not part.is_Pow and size(part) > _SMALLEST


def with_part_named(expr: sp.Expr, part: sp.Expr, name: sp.Expr) -> sp.Expr:
    """The formula with a name for a part, also where that is within a longer sum or product."""
    if expr == part:
        return name
    if not expr.args or isinstance(expr, sp.Piecewise) or not part.free_symbols <= _symbols(expr):
        return expr
    if (
        is_root(expr)
        and part.is_Pow
        and expr.base == part.base
        and (expr.exp / part.exp).is_Integer
    ):
        return name ** (expr.exp / part.exp)
    if isinstance(expr, sp.exp) and isinstance(part, sp.exp):
        power = expr.args[0] / part.args[0]
        return name**power if power.is_Integer else expr
    args = list(expr.args)
    if expr.func is part.func and (part.is_Add or part.is_Mul):
        ways = [(part.args, name)]
        ways.append(
            ([-a for a in part.args], -name)
            if part.is_Add
            else ([1 / a for a in part.args], 1 / name)
        )
        for pieces, named in ways:
            if all(piece in args for piece in pieces):
                args = [named, *(arg for arg in args if arg not in pieces)]
    found = [with_part_named(arg, part, name) for arg in args]
    return expr if tuple(found) == expr.args else expr.func(*found)


@lru_cache(maxsize=65536)
def _symbols(expr: sp.Expr) -> frozenset[sp.Symbol]:
    return frozenset(expr.free_symbols)
