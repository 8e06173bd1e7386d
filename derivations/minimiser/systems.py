"""Solve several equations by factoring them and removing one unknown at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_rarely_zero
from yieldline.derivations.algebra.radicals import radicands, simplify_roots
from yieldline.derivations.algebra.ring import Ring
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.logic.conditions import ALWAYS, Condition, Sign, all_of
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.minimiser.roots import NoClosedFormError, all_roots, roots

# An unknown, and the values that one equation allows it.
Step = tuple[sp.Symbol, list[sp.Expr]]


@dataclass(frozen=True)
class Solution:
    """One solution of a system of equations."""

    point: Point
    unique: bool = True


def value_at(expr: sp.Expr, point: Point, domain: Domain) -> sp.Expr:
    """The expression at a point. Raises ZeroDivisionError on a pole."""
    value = sp.sympify(expr.xreplace(point))
    if value.has(sp.zoo, sp.nan):
        raise ZeroDivisionError
    return simplify_roots(value, domain.sign)


def solutions(
    equations: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol], domain: Domain
) -> list[Solution]:
    """All solutions in the domain for parameters in general position, and perhaps others.

    A curve of solutions is represented by a few of its points.
    """
    found = _solve(list(equations), list(unknowns), {}, domain)
    return list({tuple(s.point[x] for x in unknowns): s for s in found}.values())


def _solve(
    equations: list[sp.Expr], unknowns: list[sp.Symbol], point: Point, domain: Domain
) -> Iterator[Solution]:
    options = []
    for equation in equations:
        factored = factorise(equation)
        if factored.number == 0:
            continue
        factors = [f for f in factored.above if f.has(*unknowns) and domain.can_vanish(f)]
        hidden = any(not f.has(*unknowns) and not is_rarely_zero(f) for f in factored.above)
        if not factors and not hidden:
            return
        if not hidden or factors:
            options.append(factors)
    if not options:
        yield from _along_valley(unknowns, point, domain)
        return
    options.sort(key=lambda fs: max((len(f.free_symbols & {*unknowns}), size(f)) for f in fs))
    for index, factors in enumerate(options):
        rest = [sp.Mul(*other) for other in options[:index] + options[index + 1 :]]
        if len(factors) > 1:
            for factor in factors:
                yield from _solve([factor, *rest], unknowns, point, domain)
            return
        step = _easiest(factors[0], unknowns, domain)
        if step is None or _is_tangled(step[1], unknowns):
            system = [factors[0], *rest]
            simpler = _simpler_consequence(system, unknowns, domain)
            if simpler is not None:
                for factor, step in simpler:
                    yield from _stepped(factor, step, system, unknowns, point, domain)
                return
        if step is not None:
            yield from _stepped(factors[0], step, rest, unknowns, point, domain)
            return
    yield from _solve(_eliminated([fs[0] for fs in options], unknowns), unknowns, point, domain)


def _stepped(
    equation: sp.Expr,
    step: Step,
    rest: list[sp.Expr],
    unknowns: list[sp.Symbol],
    point: Point,
    domain: Domain,
) -> Iterator[Solution]:
    unknown, values = step
    for value in values:
        yield from _with(unknown, value, [equation, *rest], unknowns, point, domain)
    others = [x for x in unknowns if x != unknown]
    if any(value.has(sp.I) and value.has(*others) for value in values):
        # Complex roots are real where they meet, as those of x² + y² do at the origin.
        for value in all_roots(equation.diff(unknown), unknown, domain):
            yield from _with(unknown, value, [sp.S.Zero, equation, *rest], unknowns, point, domain)
    yield from _degenerate(equation, unknown, rest, unknowns, point, domain)


def _is_tangled(values: list[sp.Expr], unknowns: list[sp.Symbol]) -> bool:
    """Whether an unknown is left under a root, which doubles the degree of what remains."""
    return any(radicand.has(*unknowns) for radicand in radicands(sp.Tuple(*values)))


def _simpler_consequence(
    equations: list[sp.Expr], unknowns: list[sp.Symbol], domain: Domain
) -> list[tuple[sp.Expr, Step]] | None:
    """The factors of an easy equation that follows from two others, each with its solution.

    The slopes of a quotient share its numerator, which goes when any term of it is eliminated.
    """
    for pair in combinations(equations, 2):
        ring = Ring(*pair)
        first, second = (top for top, _ in ring.quotients)
        for index in ring.present(first):
            if first.degrees()[index] != 1 or second.degrees()[index] != 1:
                continue
            factored = factorise(ring.express(first.resultant(second, index)))
            fixed = [f for f in factored.above if not f.has(*unknowns)]
            if factored.number == 0 or not all(map(is_rarely_zero, fixed)):
                continue
            factors = [f for f in factored.above if f not in fixed and domain.can_vanish(f)]
            steps = [(factor, _easiest(factor, unknowns, domain)) for factor in factors]
            easy = [(f, step) for f, step in steps if step and not _is_tangled(step[1], unknowns)]
            if len(easy) == len(steps):
                return easy
    return None


def _easiest(equation: sp.Expr, unknowns: list[sp.Symbol], domain: Domain) -> Step | None:
    steps = []
    for unknown in unknowns:
        if equation.has(unknown):
            try:
                steps.append((unknown, roots(equation, unknown, domain)))
            except NoClosedFormError:
                continue

    def cost(step: Step) -> tuple[int, float]:
        return sum(len(radicands(value)) for value in step[1]), sum(map(size, step[1]))

    return min(steps, key=cost, default=None)


def _with(
    unknown: sp.Symbol,
    value: sp.Expr,
    equations: list[sp.Expr],
    unknowns: list[sp.Symbol],
    point: Point,
    domain: Domain,
) -> Iterator[Solution]:
    if value.has(sp.I) or not domain.possible(being_real(value)):
        return
    try:
        rest = [value_at(equation, {unknown: value}, domain) for equation in equations]
        known = {x: value_at(earlier, {unknown: value}, domain) for x, earlier in point.items()}
        for expr in (*rest, *known.values()):
            factorise(expr)
    except ZeroDivisionError:
        return
    others = [x for x in unknowns if x != unknown]
    # Squaring let false roots in. The equation itself exposes them once it holds no unknown.
    if rest and rest[0].has(*others):
        rest = rest[1:]
    yield from _solve(rest, others, {**known, unknown: value}, domain)


def being_real(*exprs: sp.Expr) -> Condition:
    """The condition under which some expressions are all real."""
    return all_of(ALWAYS, *(Sign(radicand) for expr in exprs for radicand in radicands(expr)))


def _degenerate(
    equation: sp.Expr,
    unknown: sp.Symbol,
    rest: list[sp.Expr],
    unknowns: list[sp.Symbol],
    point: Point,
    domain: Domain,
) -> Iterator[Solution]:
    """Solutions at which the formula for the unknown fails, since its leading term vanishes."""
    ring = Ring(equation)
    poly = ring.quotients[0][0]
    if unknown not in ring.meanings or len(unknowns) == 1:
        return
    index = ring.meanings.index(unknown)
    terms = ring.coefficients(poly, index)
    leading = ring.express(terms[-1])
    if len(terms) > 1 and leading.has(*unknowns) and not leading.has(unknown):
        lower = ring.express(poly - terms[-1] * ring.gens[index] ** (len(terms) - 1))
        yield from _solve([leading, lower, *rest], unknowns, point, domain)


def _eliminated(equations: list[sp.Expr], unknowns: list[sp.Symbol]) -> list[sp.Expr]:
    """The equations and one resultant, where no equation can be solved as it stands."""
    if any(len(equation.free_symbols & {*unknowns}) == 1 for equation in equations):
        raise NoClosedFormError
    for first, second in combinations(equations, 2):
        ring = Ring(first, second)
        polys = [top for top, _ in ring.quotients]
        for unknown in unknowns:
            holding = [i for i, meaning in enumerate(ring.meanings) if meaning.has(unknown)]
            if unknown in ring.angles and len(holding) == 2:
                pair = [ring.in_half_tangent(poly, unknown) for poly in polys]
                holding = [ring.angles[unknown][0]]
            else:
                pair = polys
            if len(holding) == 1 and all(poly.degrees()[holding[0]] > 0 for poly in pair):
                resultant = ring.reduce(pair[0].resultant(pair[1], holding[0]))
                left = {s for i in ring.present(resultant) for s in ring.meanings[i].free_symbols}
                if not resultant.is_zero() and len(left & {*unknowns}) <= 1:
                    return [ring.express(resultant), *equations]
    raise NoClosedFormError


def _along_valley(unknowns: list[sp.Symbol], point: Point, domain: Domain) -> Iterator[Solution]:
    """A valley either meets a limit, where it is found again, or turns back where a root is 0."""
    if not unknowns:
        yield Solution(point)
        return
    span = domain.ranges[unknowns[0]]
    middles = ((span.low + span.high) / 2, span.low + 1, span.high - 1, sp.S.Zero)
    middle = next(value for value in middles if not value.has(sp.oo, -sp.oo, sp.nan))
    found = list(_with(unknowns[0], middle, [], unknowns, point, domain))
    for radicand in radicands(sp.Tuple(*point.values())):
        if radicand.has(*unknowns):
            found += _solve([radicand], unknowns, point, domain)
    yield from (Solution(solution.point, unique=False) for solution in found)
