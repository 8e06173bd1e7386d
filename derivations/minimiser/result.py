"""The minimum, its regimes, and its value for given parameters."""

import decimal
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, Literal

import mpmath
import numpy as np
import sympy as sp
from sympy.printing.numpy import NumPyPrinter

from yieldline.derivations.algebra.numeric import Array, Values, at_precision, on_arrays
from yieldline.derivations.algebra.ring import is_root
from yieldline.derivations.algebra.tidying import size
from yieldline.derivations.display import Displayed
from yieldline.derivations.errors import InputError, suggestion
from yieldline.derivations.logic.conditions import all_of, conjuncts, holds, to_sympy
from yieldline.derivations.logic.ranges import Ranges
from yieldline.derivations.minimiser.iteration import _least_point
from yieldline.derivations.minimiser.problem import Point, Problem
from yieldline.derivations.minimiser.reworking import _reworked
from yieldline.derivations.minimiser.scales import likely_sizes, sizes_function
from yieldline.derivations.minimiser.steps import Let, Root, constants, definitions, work_out_steps
from yieldline.derivations.precision.cancellation import GuardedFormula, guard_against_rounding

Kind = Literal["closed form", "implicit", "numerical"]
# Rounding can leave a point between two regimes. It then gets this much relative leeway.
LEEWAY = 1e-12
# To bound the rounding of a longer iterated formula would add seconds to its derivation.
_LONGEST = 250


@dataclass(frozen=True)
class Iteration:
    """Unknowns to be found in a box, where no margin is negative.

    They are stationary points on one of the `faces`, each a list of the margins that are zero.
    With `search`, the whole box is searched as well.
    """

    box: Ranges
    margins: tuple[sp.Expr, ...]
    faces: tuple[tuple[int, ...], ...] = ()
    search: bool = True

    def slopes(self, smooth: sp.Expr) -> dict[int, tuple[sp.Expr, ...]]:
        """Under 0 the value's gradient. Under n that of a face's nth margin, then the margin."""
        if not self.faces:
            return {}
        used = {n + 1: self.margins[n] for n in sorted({n for face in self.faces for n in face})}
        own = {n: (*(margin.diff(x) for x in self.box), margin) for n, margin in used.items()}
        return {0: tuple(smooth.diff(x) for x in self.box), **own}


@dataclass(frozen=True)
class Regime:
    """One formula for the minimum, and where it applies.

    `value` is the minimum and `optimum` the variables there, wherever `condition` holds.

    In a result that is not in closed form, the least of the regimes that apply governs.
    """

    value: sp.Expr
    optimum: Point
    condition: sp.Basic
    # The limits on the variables that the optimum lies on.
    active: tuple[sp.Eq, ...] = ()
    # False if the value is only approached, at a pole or at infinity.
    attained: bool = True
    # False if the optimum is one point of a valley of equal minima.
    unique: bool = True
    objective: int = 0
    branch: sp.Expr = sp.S.Zero
    slopes: tuple[sp.Expr, ...] = ()
    iteration: Iteration | None = None
    # What the other formulas are written in. In an iteration they are worked out at each trial.
    steps: tuple[Let | Root, ...] = ()
    # For a surface of revolution: its name, and each stretch's radius and the depth of its end.
    shape: str = ""
    curve: tuple[tuple[sp.Expr, sp.Expr], ...] = ()
    # Where it would govern if no other mechanism competed, if that is more widely.
    unrivalled: sp.Basic | None = None

    @property
    def exprs(self) -> Iterator[sp.Basic]:
        """Everything that is evaluated to give the load and the optimum."""
        yield from (self.value, self.condition, *self.optimum.values())
        for step in self.steps:
            yield step.expr
            yield from (step.target, step.low, step.high) if isinstance(step, Root) else ()
        if self.iteration:
            yield from self.iteration.margins
            yield from (
                end for span in self.iteration.box.values() for end in (span.low, span.high)
            )

    @property
    def smooth(self) -> sp.Expr:
        """The value of an iterated regime, without its guard against poles."""
        return self.value.args[-1].expr if self._has_poles else self.value

    @property
    def _has_poles(self) -> bool:
        cases = self.value.args if isinstance(self.value, sp.Piecewise) else ()
        return len(cases) > 1 and all(case.expr is sp.nan for case in cases[:-1])

    def with_poles(self, smooth: sp.Expr) -> sp.Expr:
        """The value, with another form of its smooth part."""
        return sp.Piecewise(*self.value.args[:-1], (smooth, True)) if self._has_poles else smooth

    def guard(self, expr: sp.Expr, parameters: Ranges, groups: Point) -> GuardedFormula:
        """One of its formulas for floating point. One that rests on steps is left as it is."""
        if self.steps != constants(self.steps) or (self.iteration and size(expr) > _LONGEST):
            return GuardedFormula(expr, sp.S.Zero, expr)
        box = self.iteration.box if self.iteration else {}
        return guard_against_rounding(expr, {**parameters, **box}, definitions(self.steps, groups))

    @property
    def sizes(self) -> list[list[sp.Expr]]:
        """For each unknown of an iterated regime, how large it is likely to be."""
        assert self.iteration
        hidden = {step.symbol for step in self.steps if step not in constants(self.steps)}
        return likely_sizes((self.smooth, *self.iteration.margins), self.iteration.box, hidden)

    def substitute(self, values: Point) -> "Regime":
        def each(exprs: Sequence[sp.Basic]) -> tuple[sp.Basic, ...]:
            return tuple(expr.xreplace(values) for expr in exprs)

        iteration = self.iteration and Iteration(
            {values.get(x, x): span.substitute(values) for x, span in self.iteration.box.items()},
            each(self.iteration.margins),
            self.iteration.faces,
            self.iteration.search,
        )
        return replace(
            self,
            value=self.value.xreplace(values),
            optimum={values.get(x, x): v.xreplace(values) for x, v in self.optimum.items()},
            condition=self.condition.xreplace(values),
            active=each(self.active),
            branch=self.branch.xreplace(values),
            slopes=each(self.slopes),
            iteration=iteration,
            unrivalled=None if self.unrivalled is None else self.unrivalled.xreplace(values),
        )


@dataclass(frozen=True)
class Evaluation:
    """Arrays over the parameters. `regime` counts from 0, and is -1 where none applies."""

    value: Array
    regime: Array
    optimum: Mapping[sp.Symbol, Array]


@dataclass(frozen=True)
class Minimum(Displayed):
    """The least value of an expression, for every value of its parameters."""

    kind: Kind
    regimes: tuple[Regime, ...]
    # Where the expression falls without bound.
    unbounded: sp.Basic
    problem: Problem = field(repr=False)
    # Why the result is not in closed form.
    note: str = ""
    points_verified: int = 0
    # Parameters, with the least value that the verification's own search reached there.
    references: tuple[tuple[Mapping[sp.Symbol, float], float], ...] = field(default=(), repr=False)

    @property
    def has_surface(self) -> bool:
        """Its regimes overlap, so one lost to rounding would leave a higher one in its place."""
        return any(regime.shape for regime in self.regimes)

    @property
    def value(self) -> sp.Expr | None:
        """The minimum as one expression, or None if it has no closed form."""
        if self.kind != "closed form":
            return None
        cases: dict[sp.Expr, sp.Basic] = {}
        for regime in self.regimes:
            # Outside its regime a root may not be real, and SymPy would refuse to compare it.
            real = regime.condition.replace(is_root, lambda r: sp.Max(r.base, 0) ** r.exp)
            cases[regime.value] = cases.get(regime.value, sp.false) | real
        if self.unbounded != sp.false:
            cases[-sp.oo] = self.unbounded
        return sp.Piecewise(*cases.items()).xreplace(self.problem.groups)

    def substitute(self, values: Point, problem: Problem) -> "Minimum":
        """The minimum of `problem`, which is this one's with the values put in."""
        regimes = tuple(regime.substitute(values) for regime in self.regimes)
        unbounded = self.unbounded.xreplace(values)
        return replace(self, regimes=regimes, unbounded=unbounded, problem=problem)

    def evaluate(self, /, **parameters: Any) -> Any:
        """The minimum for parameters given by name: numbers, or arrays that broadcast."""
        values = self._read(parameters)
        found = evaluate_minimum(self, values).value
        if np.isnan(found).any() or (found == np.inf).any():
            place = _first(~(found < np.inf), values)
            raise InputError(
                f"No value of the variables meets every limit{place}. "
                "Widen their ranges or loosen the constraints."
            )
        return found if found.ndim else float(found)

    def _read(self, given: Mapping[str, Any]) -> dict[sp.Symbol, Array]:
        symbols = {symbol.name: symbol for symbol in self.problem.parameters}
        faults = [
            f"'{n}' is not a parameter.{suggestion(n, symbols)}" for n in given if n not in symbols
        ]
        faults += [
            f"'{name}' has no value: pass {name}=..." for name in symbols if name not in given
        ]
        if faults:
            raise InputError(*faults)
        try:
            arrays = np.broadcast_arrays(*(np.asarray(given[n], dtype=float) for n in symbols))
        except (TypeError, ValueError) as error:
            raise InputError(
                f"Parameters must be real numbers, or arrays that broadcast: {error}"
            ) from None
        values = dict(zip(symbols.values(), arrays, strict=True))
        for symbol, span in self.problem.parameters.items():
            inside = holds(all_of(*span.limits(symbol)), values) & np.isfinite(values[symbol])
            if not inside.all():
                faults.append(
                    f"{symbol} must be finite and {span.in_words()}{_first(~inside, values)}."
                )
        for fact in conjuncts(self.problem.facts):
            if not faults and not holds(fact, values).all():
                faults.append(f"{to_sympy(fact)} must hold{_first(~holds(fact, values), values)}.")
        if faults:
            raise InputError(*faults)
        return values


def _first(bad: Array, values: Values) -> str:
    index = np.unravel_index(np.argmax(bad), bad.shape)
    point = ", ".join(f"{symbol} = {array[index]:g}" for symbol, array in values.items())
    where = f"index {', '.join(map(str, index))}: " if index else ""
    return f" ({where}{point})" if point else ""


def evaluate_minimum(minimum: Minimum, values: Values) -> Evaluation:
    """The least regime at each point: -inf where unbounded, and inf where nothing is feasible."""
    return _least_regime(minimum, values, minimum.problem)


def estimate_minimum(minimum: Minimum, values: Values) -> Evaluation:
    """As `evaluate_minimum`, but a formula that cancels is left as floating point gives it."""
    return _least_regime(minimum, values, None)


def _least_regime(minimum: Minimum, values: Values, problem: Problem | None) -> Evaluation:
    values = {**values, **{g: on_arrays(e, values) for g, e in minimum.problem.groups.items()}}
    nothing = on_arrays(sp.nan, values)
    least, chosen = np.full(nothing.shape, np.inf), np.full(nothing.shape, -1)
    optimum = {x: nothing for objective in minimum.problem.objectives for x in objective.variables}
    optimum |= {x: nothing for regime in minimum.regimes for x in regime.optimum}
    results = [regime_at(regime, values, problem) for regime in minimum.regimes]
    for leeway in (LEEWAY,) if minimum.has_surface else (0, LEEWAY):
        waiting = chosen < 0
        for index, (regime, (value, point, known)) in enumerate(
            zip(minimum.regimes, results, strict=True)
        ):
            wins = waiting & applies(regime.condition, known, leeway) & (value < least)
            least, chosen = np.where(wins, value, least), np.where(wins, index, chosen)
            optimum = {x: np.where(wins, point.get(x, np.nan), optimum[x]) for x in optimum}
    falls = applies(minimum.unbounded, values, 0) & ((chosen < 0) | (minimum.kind != "closed form"))
    return Evaluation(np.where(falls, -np.inf, least), np.where(falls, -1, chosen), optimum)


def regime_at(
    regime: Regime, values: Values, problem: Problem | None = None
) -> tuple[Array, dict[sp.Symbol, Array], Values]:
    """The value, the optimum, and all that the regime's condition may use.

    Given the problem, formulas that cancel are worked out again where the regime applies.
    """

    def prepared(expr: sp.Expr) -> GuardedFormula:
        if problem is None:
            return GuardedFormula(expr, sp.S.Zero, expr)
        return regime.guard(expr, problem.parameters, problem.groups)

    if regime.iteration is None:
        values = work_out_steps(regime.steps, values)
        wanted = applies(regime.condition, values, LEEWAY)
        value = evaluate_guarded(prepared(regime.value), values, wanted)
    else:
        formula = prepared(regime.smooth)
        value, values = _iterated(regime, regime.with_poles(formula.quick), values)
        wanted = np.isfinite(value)
        if formula.lost != 0:
            value = np.where(wanted, evaluate_guarded(formula, values, wanted), value)
    optimum = {x: evaluate_guarded(prepared(e), values, wanted) for x, e in regime.optimum.items()}
    return value, optimum, values


def _iterated(regime: Regime, expr: sp.Expr, values: Values) -> tuple[Array, Values]:
    """The least of `expr`, and the values with the unknowns and the steps there."""
    assert regime.iteration
    box, faces = regime.iteration.box, regime.iteration.faces
    values = work_out_steps(constants(regime.steps), values)
    symbols = (*box, *values)

    def stepped(*columns: Array) -> Array:
        return on_arrays(
            expr, work_out_steps(regime.steps, dict(zip(symbols, columns, strict=True)))
        )

    slopes = {n: _compiled(symbols, e) for n, e in regime.iteration.slopes(regime.smooth).items()}
    value, *unknowns = _least_point(
        stepped if regime.steps else _compiled(symbols, expr),
        _compiled(symbols, regime.iteration.margins),
        [(on_arrays(span.low, values), on_arrays(span.high, values)) for span in box.values()],
        list(values.values()),
        applies(regime.condition, values, LEEWAY),
        (lambda which, *columns: slopes[which](*columns)) if faces else None,
        [list(face) for face in faces],
        regime.iteration.search,
        sizes_function(symbols, regime.sizes),
    )
    return value, work_out_steps(regime.steps, {**values, **dict(zip(box, unknowns, strict=True))})


def evaluate_guarded(formula: GuardedFormula, values: Values, wanted: Array) -> Array:
    """Evaluate a formula in floating point, and with mpmath in wanted rows that lose too much."""

    def exact(*inputs: decimal.Decimal) -> Any:
        with mpmath.workdps(decimal.getcontext().prec):
            point = dict(zip(formula.inputs, map(str, inputs), strict=True))
            return at_precision(formula.exact, point, known_real=True)

    value = on_arrays(formula.quick, values, known_real=True)
    if formula.lost == 0:
        return value
    lost = on_arrays(formula.lost, values, known_real=True)
    return np.asarray(_reworked(value, lost, wanted, exact, *(values[s] for s in formula.inputs)))


@lru_cache(maxsize=256)
def _compiled(symbols: tuple[sp.Symbol, ...], exprs: Any) -> Callable[..., Any]:
    """An iteration calls its functions thousands of times, too often to walk their trees."""
    body = list(exprs) if isinstance(exprs, tuple) else exprs
    options = {"dummify": True, "cse": True, "docstring_limit": 0}
    return sp.lambdify(symbols, body, "numpy", printer=_Broadcasting(), **options)


class _Broadcasting(NumPyPrinter):
    """SymPy stacks the clauses of a condition, which fails where their shapes differ."""

    def __init__(self) -> None:
        super().__init__({"fully_qualified_modules": False, "allow_unknown_functions": True})

    def _print_And(self, clauses: sp.And) -> str:
        return f"({' & '.join(f'({self._print(each)})' for each in clauses.args)})"

    def _print_Or(self, clauses: sp.Or) -> str:
        return f"({' | '.join(f'({self._print(each)})' for each in clauses.args)})"


def applies(condition: sp.Basic, values: Values, leeway: float) -> Array:
    """Where a regime's condition holds, with this relative leeway in its inequalities."""
    if isinstance(condition, sp.And | sp.Or):
        join = np.logical_and if isinstance(condition, sp.And) else np.logical_or
        return np.asarray(join.reduce([applies(part, values, leeway) for part in condition.args]))
    if leeway and isinstance(condition, sp.Le | sp.Ge):
        small, large = on_arrays(condition.lts, values), on_arrays(condition.gts, values)
        with np.errstate(invalid="ignore"):
            return small <= large + leeway * (abs(small) + abs(large))
    return on_arrays(condition, values)
