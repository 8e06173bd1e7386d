"""Split an objective into pieces on which it is smooth."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice, product

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise
from yieldline.derivations.algebra.radicals import radicands, simplify_roots
from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.algebra.unfolding import TRIGONOMETRIC, multiples
from yieldline.derivations.errors import UndecidedError
from yieldline.derivations.limits import (
    MOST_REGIMES,
)
from yieldline.derivations.logic.conditions import (
    Condition,
    Sign,
    all_of,
    alternatives,
    from_sympy,
    negation,
    signs,
    substitute,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Range, Ranges
from yieldline.derivations.minimiser.hardness import is_hopeless
from yieldline.derivations.minimiser.problem import Objective, Piece

KINKS = (sp.Piecewise, sp.Abs, sp.Max, sp.Min, sp.sign)


def smooth_pieces(objective: Objective, parameters: Domain) -> Iterator[Piece]:
    """Split an objective at its kinks and poles."""
    objective = _one_period(objective)
    box = enclosing_box(objective.variables, parameters)
    domain = parameters.extended_by(box)
    cases = smooth_cases(objective.expr, objective.feasible, domain, box)
    smooth = list(islice(cases, MOST_REGIMES + 1))
    if len(smooth) > MOST_REGIMES:
        raise UndecidedError(f"the expression has more than {MOST_REGIMES} smooth branches")
    for expr, limits in smooth:
        own = [limit for limit in limits if limit.expr.has(*box)]
        # A limit that only keeps the expression below zero never stops a minimum.
        caps = tuple(s.expr for s in own if s.relation == ">" and s.expr + expr == 0)
        own = [limit for limit in own if limit.expr not in caps]
        # An equation is two limits that face each other.
        sides = [s.expr for s in own] + [-s.expr for s in own if s.relation == "=="]
        strict = tuple(limit.expr for limit in own if limit.relation == ">")
        condition = all_of(*(limit for limit in limits if not limit.expr.has(*box)))
        hard = is_hopeless(expr, box)
        piece = Piece(expr, box, tuple(sides), caps, condition, strict, hard, objective.is_convex)
        yield from [piece] if hard else with_poles(piece, parameters)


def smooth_cases(
    expr: sp.Expr, condition: Condition, domain: Domain, variables: Ranges | None = None
) -> Iterator[tuple[sp.Expr, tuple[Sign, ...]]]:
    """Each branch of the expression that can occur, with the signs under which it does."""
    exprs = sp.Tuple(expr, *(sign.expr for sign in signs(condition)))
    kink = next((node for node in sp.postorder_traversal(exprs) if isinstance(node, KINKS)), None)
    if kink is not None:
        for value, when in _branches(kink):
            branch = all_of(substitute(condition, {kink: value}), when)
            smooth = [sign for sign in getattr(branch, "parts", ()) if isinstance(sign, Sign)]
            if when in smooth and not domain.possible(
                *(s for s in smooth if not s.expr.has(*KINKS))
            ):
                continue
            yield from smooth_cases(
                sp.sympify(expr.xreplace({kink: value})), branch, domain, variables
            )
        return
    for case in alternatives(condition):
        if not domain.possible(*case):
            continue
        if variables and is_hopeless(expr, variables):
            yield expr, case
        else:
            simple = simplify_roots(expr, domain.extended_by({}, *case).sign)
            if simple.has(sp.Abs):
                yield from smooth_cases(simple, all_of(*case), domain, variables)
            else:
                yield simple, case


def _branches(kink: sp.Expr) -> Iterator[tuple[sp.Expr, Condition]]:
    if isinstance(kink, sp.Piecewise):
        earlier: list[Condition] = []
        for value, statement in kink.args:
            yield value, all_of(*earlier, from_sympy(statement))
            earlier.append(negation(from_sympy(statement)))
    elif isinstance(kink, sp.sign):
        yield from ((sp.Integer(side), Sign(side * kink.args[0], ">")) for side in (1, -1))
        yield sp.S.Zero, Sign(kink.args[0], "==")
    else:
        options = (kink.args[0], -kink.args[0]) if isinstance(kink, sp.Abs) else kink.args
        side = -1 if isinstance(kink, sp.Min) else 1
        for i, option in enumerate(options):
            beats = [(side * (option - other), j < i) for j, other in enumerate(options) if j != i]
            yield option, all_of(*(Sign(gap, ">" if strict else ">=") for gap, strict in beats))


def with_poles(piece: Piece, parameters: Domain) -> Iterator[Piece]:
    """Keep to where the expression is real, and cut the piece along its poles."""
    exprs = (piece.expr, *piece.limits)
    domain = parameters.extended_by(piece.box, piece.regular)
    real = [
        r for expr in exprs for r in radicands(expr) if domain.sign(r) < 1 or domain.can_vanish(r)
    ]
    limits = [*piece.limits, *(r for r in real if r.has(*piece.box))]
    condition = all_of(piece.condition, *(Sign(r) for r in real if not r.has(*piece.box)))
    piece = replace(piece, limits=tuple(dict.fromkeys(limits)), condition=condition)
    domain = parameters.extended_by(piece.box, piece.regular)
    poles = dict.fromkeys(pole for expr in exprs for pole in poles_of(expr) if pole.has(*piece.box))
    choices = [
        [domain.sign(pole) * pole] if domain.sign(pole) else [pole, -pole]
        for pole in poles
        if domain.can_vanish(pole)
    ]
    for chosen in product(*choices):
        if domain.possible(*(Sign(pole, ">") for pole in chosen)):
            yield replace(piece, poles=(*piece.poles, *chosen))


def poles_of(expr: sp.Expr) -> Iterator[sp.Expr]:
    """The expressions at whose zeros this one may have no value."""
    yield from factorise(expr).below
    for node in sp.preorder_traversal(expr):
        if isinstance(node, sp.log) or (node.is_Pow and not node.exp.is_Rational):
            yield from factorise(node.args[0]).above
        if node.is_Function or is_root(node):
            yield from (pole for arg in node.args for pole in factorise(arg).below)


def enclosing_box(variables: Ranges, parameters: Domain) -> Ranges:
    """Closed ranges that hold each variable and do not depend on the others."""
    domain = parameters.extended_by(variables)
    box = {}
    for symbol, span in variables.items():
        low, high = domain.bounds(symbol)
        box[symbol] = Range(
            exact_end(low, math.floor) if span.low.has(*variables) else span.low,
            exact_end(high, math.ceil) if span.high.has(*variables) else span.high,
        )
    return box


def exact_end(end: float, outward: Callable[[float], int]) -> sp.Expr:
    if math.isinf(end):
        return sp.oo if end > 0 else -sp.oo
    twelfths = round(end * 12 / math.pi)
    if abs(end - twelfths * math.pi / 12) < 1e-13:
        return twelfths * sp.pi / 12
    return sp.Rational(outward(end * 16), 16)


def _one_period(objective: Objective) -> Objective:
    """An endless range of a variable in which everything repeats shrinks to one period."""
    exprs = sp.Tuple(objective.expr, *(sign.expr for sign in signs(objective.constraint)))
    variables = dict(objective.variables)
    for symbol, span in objective.variables.items():
        calls = [call for call in exprs.atoms(*TRIGONOMETRIC) if call.has(symbol)]
        rates = [multiples(call.args[0]).get(symbol, sp.S.Zero) for call in calls]
        rest = [call.args[0] - rate * symbol for call, rate in zip(calls, rates, strict=True)]
        hidden = {call: sp.Dummy() for call in calls}
        elsewhere = sp.Tuple(exprs.xreplace(hidden), *rest).has(symbol)
        bounding = any(symbol in other.symbols for other in variables.values())
        if calls and not elsewhere and not bounding and span.high - span.low == sp.oo:
            period = 2 * sp.pi / sp.gcd(rates)
            starts = (span.low, span.high - period, -period / 2)
            low = next(start for start in starts if not start.has(sp.oo, -sp.oo))
            variables[symbol] = Range(low, low + period)
    return replace(objective, variables=variables)
