"""The regimes of a mechanism with a surface of revolution.

Between given radii the problem is convex in x(r), so the curve of the first integral is the best.
Its work is convex in the square of the end radius too, with the slope π σ. Against a pressure,
the best end is therefore where the two balance, or else on a limit. Any other dependence on the
variables is left to a search.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import sympy as sp

from yieldline.derivations.algebra.factoring import factorise, is_zero
from yieldline.derivations.algebra.tidying import tidy
from yieldline.derivations.bodies.plugs.profile import Names, Profile, profiles
from yieldline.derivations.bodies.plugs.shapes import (
    Span,
    SurfaceShape,
    Unknowns,
    at_most,
    best_shape,
    cone,
    runs,
)
from yieldline.derivations.errors import DerivationError, InputError, UndecidedError
from yieldline.derivations.logic.conditions import (
    Condition,
    Sign,
    all_of,
    conjuncts,
    from_sympy,
    symbols_in,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable_condition, signs_on
from yieldline.derivations.minimiser.pieces import KINKS
from yieldline.derivations.minimiser.problem import Objective, Problem
from yieldline.derivations.minimiser.result import Kind, Minimum, Regime
from yieldline.derivations.minimiser.solving import minimise_numerically
from yieldline.derivations.minimiser.steps import Let, Root, inline_steps
from yieldline.derivations.terms.records import Revolving
from yieldline.derivations.work.dissipation import Dissipation
from yieldline.derivations.work.equation import Limit

_NOTES = {
    "closed form": "",
    "implicit": "Each equation has at most one root.",
    "numerical": "The other work is not that of a pressure on the end of the surface.",
}


@dataclass(frozen=True)
class Surface:
    """How the shape of one mechanism's surface was found."""

    term: Revolving
    profiles: tuple[Profile, ...]
    constants: tuple[Let, ...]
    first_integral: sp.Symbol
    # The normal stress at an end that is free to move, if there is one.
    free_end: sp.Expr | None
    # What the inputs must meet for any surface to fit.
    needs: tuple[Limit, ...]


@dataclass(frozen=True)
class _End:
    """A variable that moves the end alone, against a constant normal stress, within limits."""

    variable: sp.Symbol
    normal: sp.Expr
    lows: list[sp.Expr]
    highs: list[sp.Expr]
    otherwise: Condition


def surface_and_minimum(
    problem: Problem, term: Revolving, law: Dissipation, names: Names
) -> tuple[Surface, Minimum, Names]:
    """Derive the best surface of one plug, and the regimes of its load.

    For a problem of one objective. `names` comes back too, as this may run in a worker.
    """
    domain = Domain(problem.parameters, problem.facts)
    earlier = len(names.constants)
    try:
        found = profiles(law, domain, names)
    except UndecidedError as reason:
        raise DerivationError(
            f"No surface of revolution could be derived for '{term.material}': {reason}. "
            "State the condition in straight lines, circles and parabolas about the σ axis."
        ) from None
    builder = _Builder(problem, term, names, domain)
    regimes = [regime for profile in found for regime in builder.regimes(profile)]
    is_implicit = any(isinstance(step, Root) for regime in regimes for step in regime.steps)
    kind: Kind = (
        "numerical" if builder.is_searched else "implicit" if is_implicit else "closed form"
    )
    if kind == "closed form":
        regimes = [builder.written_out(regime) for regime in regimes]
    surface = Surface(
        term,
        tuple(found),
        tuple(names.constants[earlier:]),
        builder.unknowns.constant,
        builder.end.normal if builder.end else None,
        tuple(builder.needs(found)),
    )
    return surface, Minimum(kind, tuple(regimes), sp.false, problem, _NOTES[kind]), names


class _Builder:
    def __init__(self, problem: Problem, term: Revolving, names: Names, domain: Domain) -> None:
        (whole,) = problem.objectives
        variables = {x: span for x, span in whole.variables.items() if x != term.cone_depth}
        self.work = sp.Dummy(real=True)
        load = whole.expr.replace(term.work.func, lambda *_: self.work)
        self.objective = Objective(load, variables, whole.constraint)
        self.problem, self.term, self.names, self.domain = problem, term, names, domain
        self.unknowns = Unknowns.of(names, term.cone_depth)
        self.span = Span(term.depth, term.start)
        self.end = self._end()
        self.is_searched = bool(variables) and self.end is None

    def _end(self) -> _End | None:
        term, load = self.term, self.objective.expr
        if len(self.objective.variables) != 1:
            return None
        (x,) = self.objective.variables
        rate = term.end.diff(x)
        kinks = sp.Tuple(*load.atoms(*KINKS))
        fixed = sp.Tuple(term.depth, term.start, rate, load.diff(self.work), kinks)
        if fixed.has(x) or not rate.is_positive:
            return None
        normal = factorise(
            -load.diff(x) / (load.diff(self.work) * 2 * sp.pi * term.end * rate)
        ).expr
        ends: dict[bool, list[sp.Expr]] = {True: [], False: []}
        otherwise = []
        for limit in conjuncts(self.objective.feasible):
            if x not in symbols_in(limit):
                otherwise.append(limit)
            elif isinstance(limit, Sign) and (slope := limit.expr.diff(x)).is_number:
                ends[bool(slope > 0)].append(-limit.expr.xreplace({x: sp.S.Zero}) / slope)
            else:
                return None
        lows, highs = (list(dict.fromkeys(ends[side])) for side in (True, False))
        return None if normal.has(x) else _End(x, normal, lows, highs, all_of(*otherwise))

    def _radius(self, value: sp.Expr) -> sp.Expr:
        assert self.end
        return sp.sympify(self.term.end.xreplace({self.end.variable: value}))

    def _variable(self, radius: sp.Expr) -> sp.Expr:
        assert self.end
        return (radius - self._radius(sp.S.Zero)) / self.term.end.diff(self.end.variable)

    def _narrowest(self, profile: Profile) -> sp.Expr:
        first = profile.stretches[0]
        return self.span.start + self.span.depth * (0 if first.arc else first.end.slope)

    def needs(self, found: list[Profile]) -> Iterator[Limit]:
        radii = {inline_steps(self._narrowest(profile), self.names.constants) for profile in found}
        if len(radii) > 1:
            return
        (radius,), why = radii, f"the material of '{self.term.label}' admits no steeper surface"
        pairs = [(self._variable(radius), high) for high in self.end.highs] if self.end else []
        for small, large in pairs if self.objective.variables else [(radius, self.term.end)]:
            if not self.domain.possible(Sign(large - small)):
                raise InputError(f"No motion is admissible, since {why}. Widen its second radius.")
            if self.domain.sign(large - small) < 1:
                yield Limit(sp.Ge(large, small, evaluate=False), why)

    def regimes(self, profile: Profile) -> Iterator[Regime]:
        if self.is_searched:
            yield self._searched(profile)
            return
        cones = [stretch for stretch in profile.stretches if stretch.kind == "cone"]
        end, narrowest = self.end, self._narrowest(profile)
        if end is None:
            yield from (self._regime(profile, s) for s in self._reaching(profile, self.term.end))
            return
        self._check_it_ends(profile, end)
        lows = [
            low
            for low in end.lows
            if self.domain.sign(self._full(narrowest) - self._radius(low)) < 1
        ]
        for stretch in cones:
            single = cone(stretch, self.span)
            stops = [at_most(high, self._variable(single.end_radius)) for high in end.highs]
            # A cylinder without a radius has no C, and takes no work.
            stops += [single.end_radius <= 0] * self.domain.can_vanish(
                self._full(single.end_radius)
            )
            stays = sp.Or(at_most(end.normal, stretch.end.normal), *stops)
            yield self._regime(profile, replace(single, conditions=(stays,)), lows)
        free = replace(self.span, normal=end.normal)
        for run in runs(profile, free):
            found = best_shape(run, free, self.unknowns)
            if self._can_be_free(run[-1].start.normal, run[-1].end.normal, profile):
                yield self._regime(profile, replace(found, name=f"{found.name}; free end"), lows)
        for limit in (*end.highs, *lows):
            for found in self._reaching(profile, self._radius(limit), with_cone=False):
                yield self._regime(profile, found, lows, limit)

    def _full(self, expr: sp.Expr) -> sp.Expr:
        return inline_steps(expr, self.names.constants)

    def _can_be_free(self, least: sp.Expr, most: sp.Expr, profile: Profile) -> bool:
        """False is a proof that the stress of a free end never lies between these."""
        assert self.end
        gaps = [self._full(gap) for gap in (self.end.normal - least, most - self.end.normal)]
        simple = [Sign(gap, ">") for gap in gaps if not gap.has(sp.oo) and sp.count_ops(gap) < 12]
        return self.domain.possible(from_sympy(profile.condition), *simple)

    def _check_it_ends(self, profile: Profile, end: _End) -> None:
        last = profile.stretches[-1]
        margin = self._full(last.end.normal - end.normal)
        runs_away = Sign(-margin, ">" if last.kind == "flat" else ">=")
        is_open = last.kind != "cone" and not end.highs
        if is_open and self.domain.possible(from_sympy(profile.condition), runs_away):
            raise InputError(
                f"The surface of '{self.term.label}' may widen without end, unless {margin} is "
                f"positive. Give {end.variable} an upper limit, such as the support."
            )

    def _reaching(
        self, profile: Profile, radius: sp.Expr, with_cone: bool = True, suffix: bool = False
    ) -> list[SurfaceShape]:
        """The surfaces that end at this radius."""
        span, first = replace(self.span, radius=radius), profile.stretches[0]
        found = []
        if with_cone and not first.arc:
            single = cone(first, span)
            if is_zero(self._full(single.end_radius) - radius):
                return [single]
            sides = (at_most(single.end_radius, radius), at_most(radius, single.end_radius))
            found.append(replace(single, conditions=sides))
        for number, run in enumerate(runs(profile, span), 1):
            own = Unknowns.of(self.names, None, f"_{number}") if suffix else self.unknowns
            found.append(best_shape(run, span, own))
        return found

    def _regime(
        self,
        profile: Profile,
        found: SurfaceShape,
        lows: list[sp.Expr] | None = None,
        limit: sp.Expr | None = None,
    ) -> Regime:
        end, optimum, active = self.end, {}, []
        conditions = [profile.condition, *found.conditions]
        if end:
            place = self._variable(found.end_radius) if limit is None else limit
            optimum[end.variable] = place
            conditions += [at_most(low, place) for low in lows or ()]
            conditions += [at_most(place, high) for high in end.highs]
            active = [] if limit is None else [sp.Eq(end.variable, limit, evaluate=False)]
        conditions.append(
            readable_condition(end.otherwise if end else self.objective.feasible, self.domain)
        )
        value = self.objective.expr.xreplace({**optimum, self.work: found.work})
        if self.term.cone_depth is not None:
            optimum[self.term.cone_depth] = found.cone_depth
        name = found.name + "; end on its limit" * bool(active)
        regime = Regime(value, optimum, sp.And(*conditions), tuple(active), steps=found.steps)
        return self._with_constants(replace(regime, shape=name, curve=found.curve))

    def _with_constants(self, regime: Regime) -> Regime:
        curve = sp.Tuple(*(expr for pair in regime.curve for expr in pair))
        needed = sp.Tuple(*regime.exprs, curve).free_symbols
        constants: list[Let] = []
        for let in reversed(self.names.constants):
            if let.symbol in needed:
                needed, constants = needed | let.expr.free_symbols, [let, *constants]
        return replace(regime, steps=(*constants, *regime.steps))

    def _searched(self, profile: Profile) -> Regime:
        """One regime, whose search covers every shape at once."""
        steps: list[Let | Root] = []
        works, shapes = [], self._reaching(profile, self.term.end, suffix=True)
        for number, each in enumerate(shapes, 1):
            work, allowed = (self.names.free(f"{stem}_s{number}") for stem in "WV")
            fits = sp.And(sp.Lt(work, sp.oo, evaluate=False), *each.conditions)
            choice = sp.Piecewise((work, fits), (sp.oo, True), evaluate=False)
            steps += [*each.steps, Let(work, each.work), Let(allowed, choice)]
            works.append(allowed)
        least = self.names.free("W_s")
        steps.append(Let(least, sp.Min(*works)))

        def governing(options: list[sp.Expr]) -> sp.Expr:
            return sp.Piecewise(
                *((o, work <= least) for o, work in zip(options, works, strict=True))
            )

        limits = all_of(self.objective.constraint, Sign(self.term.end - self._narrowest(profile)))
        load = self.objective.expr.xreplace({self.work: least})
        posed = replace(
            self.problem, objectives=(Objective(load, self.objective.variables, limits),)
        )
        (regime,) = minimise_numerically(posed, "").regimes
        optimum = dict(regime.optimum)
        if self.term.cone_depth is not None:
            optimum[self.term.cone_depth] = governing([each.cone_depth for each in shapes])
        padded = [(*each.curve, *each.curve[-1:] * len(profile.stretches)) for each in shapes]
        curve = tuple(
            (governing([c[n][0] for c in padded]), governing([c[n][1] for c in padded]))
            for n in range(len(profile.stretches))
        )
        regime = replace(regime, optimum=optimum, condition=profile.condition, steps=tuple(steps))
        return self._with_constants(replace(regime, shape="the best of all shapes", curve=curve))

    def written_out(self, regime: Regime) -> Regime:
        """In the inputs alone."""
        known = {step.symbol: inline_steps(step.symbol, regime.steps) for step in regime.steps}
        optimum = {x: value.xreplace(known) for x, value in regime.optimum.items()}
        return replace(
            regime,
            value=tidy(regime.value.xreplace(known), signs_on(self.domain)),
            optimum=optimum,
            condition=regime.condition.xreplace(known),
            curve=tuple((r.xreplace(known), x.xreplace(known)) for r, x in regime.curve),
            steps=(),
        )
