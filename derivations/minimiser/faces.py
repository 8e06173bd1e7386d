"""The stationary points of a smooth piece, on each set of limits that can be active together.

A minimum satisfies the Karush-Kuhn-Tucker conditions: no slope along its face, and a slope
across each active limit that pushes against it. The latter are the limits of the regime.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_rarely_zero, is_zero, lowest_terms
from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.logic.conditions import ALWAYS, Condition, Sign, all_of, substitute
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.minimiser.problem import Candidate, Piece
from yieldline.derivations.minimiser.roots import NoClosedFormError
from yieldline.derivations.minimiser.systems import Solution, being_real, solutions, value_at


@dataclass(frozen=True)
class Face:
    active: tuple[sp.Expr, ...]
    slopes: tuple[sp.Expr, ...]
    pushes: tuple[sp.Expr, ...]
    curvatures: tuple[sp.Expr, ...]
    # Where this is zero the active limits may not be independent, and the pushes say nothing.
    minor: sp.Expr
    # Limits that can be taken as inactive, because a smaller face covers where they are not.
    clear: tuple[sp.Expr, ...] = ()


def stationary_points(piece: Piece, parameters: Domain) -> Iterator[Candidate]:
    """The candidates of a smooth piece: its Karush-Kuhn-Tucker points."""
    domain = parameters.extended_by(piece.box, piece.regular)
    unknowns = tuple(piece.box)
    for face in _faces(piece, domain):
        equations = (*face.active, *face.slopes)
        necessary = all_of(*(Sign(e, "==") for e in equations), *map(Sign, face.pushes))
        necessary = all_of(necessary, *(Sign(limit, ">") for limit in face.clear))
        if _has_slopes(piece, face) and not domain.possible(necessary):
            continue
        try:
            found = solutions(equations, unknowns, domain)
        except NoClosedFormError:
            bent = all_of(necessary, *map(Sign, face.curvatures))
            if domain.possible(bent):
                point = dict(zip(unknowns, unknowns, strict=True))
                yield Candidate(
                    piece.expr,
                    point,
                    piece.regular,
                    piece.expr,
                    face.active,
                    face.slopes,
                    piece.box,
                )
            continue
        for solution in found:
            yield from _candidates(piece, face, solution, parameters)


def _has_slopes(piece: Piece, face: Face) -> bool:
    """Whether the gradient is finite on the face: it is not where a root vanishes."""
    under_roots = radicands(sp.Tuple(piece.expr, *piece.limits))
    vanishing = {f for limit in face.active for f in factorise(limit).above}
    return not any(vanishing & {*factorise(radicand).above} for radicand in under_roots)


def _faces(piece: Piece, domain: Domain) -> Iterator[Face]:
    variables = list(piece.box)
    gradient = sp.Matrix([piece.expr]).jacobian(variables) if variables else sp.zeros(1, 0)
    level: list[tuple[int, ...]] = [()]
    while level:
        for indices in level:
            face = _face(tuple(piece.limits[i] for i in indices), gradient, variables)
            if face is not None:
                others = [g for g in piece.limits if g not in face.active]
                clear = [
                    g
                    for g in others
                    if _are_independent(frozenset((*face.active, g)), tuple(variables))
                ]
                yield replace(face, clear=tuple(clear))
        reachable = set(level)
        larger = [(*old, new) for old in level for new in range(len(piece.limits))]
        level = [
            indices
            for indices in larger
            if len(indices) <= len(variables)
            and all(part in reachable for part in combinations(indices, len(indices) - 1))
            and indices == tuple(sorted(set(indices)))
            and domain.possible(*(Sign(piece.limits[i], "==") for i in indices))
        ]


@lru_cache(maxsize=4096)
def _slope(limit: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    return limit.diff(variable)


def _normals(limits: Sequence[sp.Expr], variables: Sequence[sp.Symbol]) -> sp.Matrix:
    return sp.Matrix(len(limits), len(variables), [_slope(g, x) for g in limits for x in variables])


@lru_cache(maxsize=4096)
def _are_independent(limits: frozenset[sp.Expr], variables: tuple[sp.Symbol, ...]) -> bool:
    return len(limits) <= len(variables) and bool(_minors(_normals([*limits], variables)))


def _minors(normals: sp.Matrix) -> dict[tuple[int, ...], sp.Expr]:
    """The largest minors that are not zero, by their columns."""
    minors = {
        columns: normals[:, list(columns)].det(method="berkowitz") if columns else sp.S.One
        for columns in combinations(range(normals.cols), normals.rows)
    }
    return {columns: minor for columns, minor in minors.items() if not is_zero(minor)}


def _face(
    active: tuple[sp.Expr, ...], gradient: sp.Matrix, variables: list[sp.Symbol]
) -> Face | None:
    """None if the active limits are not independent: fewer of them then give the same face."""
    normals = _normals(active, variables)
    minors = _minors(normals)
    if not minors:
        return None
    pivots = min(
        minors, key=lambda columns: (bool(minors[columns].free_symbols), size(minors[columns]))
    )
    minor = minors[pivots]
    adjugate = normals[:, list(pivots)].adjugate() if active else sp.zeros(0, 0)
    pushes = gradient.extract([0], list(pivots)) * adjugate * minor
    directions = []
    for column in range(len(variables)):
        if column not in pivots:
            direction = sp.zeros(len(variables), 1)
            direction[column] = minor
            for pivot, step in zip(pivots, -adjugate * normals[:, column], strict=True):
                direction[pivot] = step
            directions.append(direction)
    slopes = [(gradient * direction)[0] for direction in directions]
    bends = [[(sp.Matrix([s]).jacobian(variables) * d)[0] for d in directions] for s in slopes]
    curvatures = [bends[i][i] for i in range(len(slopes))]
    for i, j in combinations(range(len(slopes)), 2):
        curvatures.append(bends[i][i] * bends[j][j] - bends[i][j] * bends[j][i])
    return Face(active, tuple(slopes), tuple(pushes), tuple(curvatures), minor)


def _candidates(
    piece: Piece, face: Face, solution: Solution, parameters: Domain
) -> Iterator[Candidate]:
    point = solution.point
    exists = all_of(piece.condition, being_real(*point.values()))
    if not parameters.possible(exists):
        return
    try:
        if any(is_zero(value_at(pole, point, parameters)) for pole in piece.poles):
            return
        value = lowest_terms(value_at(factorise(piece.expr).expr, point, parameters))
        limits = [
            Sign(value_at(limit, point, parameters)) for limit in (*piece.limits, *piece.poles)
        ]
        touched = [g for g, there in zip(piece.limits, limits, strict=False) if is_zero(there.expr)]
        limits = [limit for limit in limits if not is_zero(limit.expr)]
    except ZeroDivisionError:
        return
    feasible = all_of(exists, *limits)
    if len(point) == 1 and any(limit in piece.strict for limit in touched):
        feasible = all_of(feasible, _approachable(touched, solution, parameters))
    helpful = [*_optional(face.pushes, solution, parameters)]
    is_least = piece.is_convex and any(_optional((face.minor,), solution, parameters))
    for curvature in () if is_least else face.curvatures:
        # Leaving out a necessary condition is safe, so samples may decide if it is worth it.
        trial = substitute(Sign(curvature), point)
        if (parameters.where(feasible) & ~parameters.where(trial)).any():
            helpful += _optional((curvature,), solution, parameters)
    residuals = [
        sign.expr for sign in _optional((*face.active, *face.slopes), solution, parameters)
    ]
    packed = sp.Tuple(value, sp.Tuple(*point.values()), sp.Tuple(*residuals))
    condition = all_of(feasible, *helpful)
    for (value, values, residuals), case in _without_abs(packed, condition):
        if not any(is_rarely_zero(residual) for residual in residuals):
            yield Candidate(
                value,
                dict(zip(point, values, strict=True)),
                case,
                piece.expr,
                face.active,
                face.slopes,
                unique=solution.unique,
                is_least=is_least and not residuals,
                guard=feasible if piece.is_convex or -piece.expr in piece.poles else ALWAYS,
            )


def _approachable(touched: list[sp.Expr], solution: Solution, parameters: Domain) -> Condition:
    """A point on a strict limit counts only if the piece lies to one side of it."""
    (x,) = solution.point
    slopes: list[Sign] = []
    bends: list[Sign] = []
    for limit in touched:
        slope = list(_optional((limit.diff(x),), solution, parameters))
        slopes += slope
        if not slope and not radicands(limit):
            bends += _optional((limit.diff(x, 2),), solution, parameters)
    return all_of(*bends, *(Sign(a.expr * b.expr) for a, b in combinations(slopes, 2)))


def _without_abs(packed: sp.Tuple, condition: Condition) -> Iterator[tuple[sp.Tuple, Condition]]:
    kink = next((n for n in sp.postorder_traversal(packed) if isinstance(n, sp.Abs)), None)
    if kink is None:
        yield packed, condition
        return
    for side in (1, -1):
        value = side * kink.args[0]
        branch = all_of(substitute(condition, {kink: value}), Sign(value))
        yield from _without_abs(packed.xreplace({kink: value}), branch)


def _optional(exprs: tuple[sp.Expr, ...], solution: Solution, parameters: Domain) -> Iterator[Sign]:
    """`expr >= 0` at the solution, for each expression that has a value there other than zero."""
    for expr in exprs:
        try:
            factored = factorise(expr)
            if any(
                is_zero(value_at(factor, solution.point, parameters)) for factor in factored.below
            ):
                continue
            value = value_at(factored.expr, solution.point, parameters)
            if not is_zero(value):
                yield Sign(value)
        except ZeroDivisionError:
            continue
