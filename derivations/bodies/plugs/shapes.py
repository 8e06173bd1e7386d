"""The best surface that starts on one stretch of a profile and ends on another.

Along it dσ = C dx/r², so that by parts its work is π [C x + r² σ] between its ends.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.bodies.plugs.profile import Names, Profile, State, Stretch
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.minimiser.steps import Let, Root, inline_steps

X = Plug.x.plain


@dataclass(frozen=True)
class SurfaceShape:
    """An admissible surface wherever its conditions hold and its steps have values."""

    name: str
    steps: tuple[Let | Root, ...]
    conditions: tuple[sp.Basic, ...]
    work: sp.Expr
    end_radius: sp.Expr
    cone_depth: sp.Expr
    # For each stretch but a flat one: the radius at the depth X, and the depth at which it ends.
    curve: tuple[tuple[sp.Expr, sp.Expr], ...]


@dataclass(frozen=True)
class Span:
    """What is given of a surface: its end `radius`, or else the `normal` stress at a free end."""

    depth: sp.Expr
    start: sp.Expr
    radius: sp.Expr | None = None
    normal: sp.Expr | None = None


@dataclass(frozen=True)
class Unknowns:
    """The symbols that a surface is solved for."""

    cone_depth: sp.Symbol
    constant: sp.Symbol
    start_slope: sp.Symbol
    end_slope: sp.Symbol

    @classmethod
    def of(cls, names: Names, cone_depth: sp.Symbol | None, suffix: str = "") -> "Unknowns":
        first, constant, *slopes = (
            names.free(stem + suffix) for stem in ("h_0", "C", "p_a", "p_b")
        )
        first = first if suffix or cone_depth is None else cone_depth
        return cls(first, sp.Symbol(constant.name, positive=True), *slopes)


def at_most(small: sp.Expr, large: sp.Expr) -> sp.Basic:
    """The condition that one expression does not exceed another."""
    if small in (large, -sp.oo) or large == sp.oo:
        return sp.true
    return sp.Le(small, large, evaluate=sp.Tuple(small, large).free_symbols == set())


def cone(stretch: Stretch, span: Span) -> SurfaceShape:
    """One cone over the whole depth."""
    slope, depth = stretch.end.slope, span.depth
    curve = ((span.start + slope * X, depth),)
    work = _cone_work(stretch, span.start, depth)
    return SurfaceShape(stretch.name, (), (), work, span.start + slope * depth, depth, curve)


def _cone_work(stretch: Stretch, radius: sp.Expr, depth: sp.Expr) -> sp.Expr:
    return sp.pi * stretch.work * depth * (2 * radius + stretch.end.slope * depth)


def runs(profile: Profile, span: Span) -> Iterator[tuple[Stretch, ...]]:
    """Each sequence of stretches that a surface may consist of, but for a single cone."""
    stretches = profile.stretches
    for first, start in enumerate(stretches):
        for last, end in enumerate(stretches[first:], first):
            # On a flat end the stress is constant, so the work has no least value along it.
            is_idle = span.radius is None and end.kind == "flat"
            # At an apex of the envelope C = 0, which leaves no room for anything before its cone.
            is_past_apex = end.start.shear == 0 and last > first + 1
            if (first < last or start.kind == "arc") and not is_idle and not is_past_apex:
                yield stretches[first : last + 1]


def best_shape(run: tuple[Stretch, ...], span: Span, unknowns: Unknowns) -> SurfaceShape:
    """The best surface that consists of this run of stretches."""
    first, last = run[0], run[-1]
    constant = unknowns.constant
    if first.arc:
        unknown = unknowns.start_slope
        start = State(unknown, first.arc.shear(unknown), first.arc.normal(unknown))
        cone_depth, inner = sp.S.Zero, span.start
    else:
        # Its depth still fixes a cone when it is a cylinder, as neither radius nor C does.
        unknown = cone_depth = unknowns.cone_depth
        start, inner = first.end, span.start + first.end.slope * unknown
    end, outer, ending, conditions = _end(last, span, unknowns)
    # The slope at a free end is known beforehand. At a given radius it follows from C.
    known, lets = (ending, []) if span.radius is None else ([], ending)
    lets = [Let(constant, inner * start.shear), *lets]

    depth, curve = cone_depth, [] if first.arc else [(span.start + start.slope * X, cone_depth)]
    for stretch in run if first.arc else run[1:]:
        a = start if stretch is first else stretch.start
        b = end if stretch is last else stretch.end
        if stretch.arc and stretch.arc.depth and stretch.arc.radius_at_depth:
            along = stretch.arc.depth
            radius = constant * stretch.arc.radius_at_depth(along(a.slope) + (X - depth) / constant)
            depth += constant * sp.factor_terms(along(b.slope) - along(a.slope))
        elif stretch.kind == "cone":
            wide = outer if stretch is last else constant / b.shear
            radius = constant / a.shear + b.slope * (X - depth)
            depth += (wide - constant / a.shear) / b.slope
        else:
            continue
        curve.append((radius, depth))

    low, high, limits = _bracket(run, span, start, end)
    conditions += limits
    solved = _closed_form(inline_steps(depth, lets) - span.depth, unknown)
    if solved is None:
        step: Let | Root = Root(unknown, depth, span.depth, low, high, rises=not first.arc)
    else:
        step = Let(unknown, solved)
        conditions += [at_most(low, unknown), at_most(unknown, high)]
    work = sp.pi * (
        constant * (span.depth - cone_depth) + outer**2 * end.normal - inner**2 * start.normal
    )
    work += 0 if first.arc else _cone_work(first, span.start, cone_depth)
    name, steps = ", ".join(stretch.name for stretch in run), (*known, step, *lets)
    return SurfaceShape(name, steps, tuple(conditions), work, outer, cone_depth, tuple(curve))


def _end(
    last: Stretch, span: Span, unknowns: Unknowns
) -> tuple[State, sp.Expr, list[Let], list[sp.Basic]]:
    """The state and radius at the end, its slope's step, and where it lies on this stretch."""
    lets = []
    arc, slope, constant = last.arc, unknowns.end_slope, unknowns.constant
    if span.normal is not None:
        if arc and arc.slope_at_normal:
            lets.append(Let(slope, arc.slope_at_normal(span.normal)))
            end = State(slope, arc.shear(slope), span.normal)
        else:
            end = State(last.end.slope, last.work - last.end.slope * span.normal, span.normal)
        # Without shear the end would lie at infinity.
        below = (sp.Gt if last.end.shear == 0 else sp.Ge)(last.end.normal, span.normal)
        limits = [at_most(last.start.normal, span.normal), below]
        return end, constant / end.shear, lets, limits
    shear = constant / span.radius
    if arc and arc.slope_at_shear:
        lets.append(Let(slope, arc.slope_at_shear(shear)))
        return State(slope, shear, arc.normal(slope)), span.radius, lets, []
    normal = last.end.normal if last.kind == "flat" else (last.work - shear) / last.end.slope
    return State(last.end.slope, shear, normal), span.radius, lets, []


def _bracket(
    run: tuple[Stretch, ...], span: Span, start: State, end: State
) -> tuple[sp.Expr, sp.Expr, list[sp.Basic]]:
    """The range of the unknown in which both ends lie on their stretches, and further limits."""
    first, last = run[0], run[-1]
    # The least and the greatest C that the end allows.
    least, most = sp.S.Zero, sp.oo
    if span.radius is not None:
        least = span.radius * last.end.shear
        most = sp.oo if first is last else span.radius * last.start.shear
    if first.arc and first.arc.slope_at_shear:
        lows, highs = [first.start.slope], [first.end.slope]
        if span.radius is not None:
            # The curve bends outwards, so it starts steeper than its chord.
            highs.append((span.radius - span.start) / span.depth)
        elif first is last:
            highs = [end.slope]
        for ends, constant in ((lows, most), (highs, least)):
            if constant not in (0, sp.oo):
                # A shear beyond the arc's start has no slope of its own.
                shear = _extreme(sp.Min, [constant / span.start, first.start.shear])
                ends.append(first.arc.slope_at_shear(shear))
        is_bounded = least != 0 and first.start.shear != sp.oo
        fits = [at_most(least, span.start * first.start.shear)] if is_bounded else []
        return _extreme(sp.Max, lows), _extreme(sp.Min, highs), fits
    if start.shear == 0:
        return sp.S.Zero, span.depth, [at_most(span.start + start.slope * span.depth, span.radius)]
    if first.start.shear != sp.oo:
        most = _extreme(sp.Min, [most, span.start * first.start.shear])
    if start.slope == 0:
        constant = span.start * start.shear
        return sp.S.Zero, span.depth, [at_most(least, constant), at_most(constant, most)]
    lows, highs = [sp.S.Zero], [span.depth]
    for ends, constant in ((lows, least), (highs, most)):
        if constant not in (0, sp.oo):
            ends.append((constant / start.shear - span.start) / start.slope)
    return _extreme(sp.Max, lows), _extreme(sp.Min, highs), []


def _extreme(which: type, options: list[sp.Expr]) -> sp.Expr:
    finite = list(dict.fromkeys(option for option in options if option != sp.oo))
    return which(*finite, evaluate=False) if len(finite) > 1 else (*finite, sp.oo)[0]


def _closed_form(miss: sp.Expr, unknown: sp.Symbol) -> sp.Expr | None:
    """The root, if the equation is linear in the unknown or in its reciprocal."""
    # Every factor of a slope is positive, so the unknown may cancel between two logarithms.
    merged = miss.replace(sp.log, lambda slope: sp.expand_log(sp.log(slope), force=True))
    for form in (miss, merged):
        for variable in (unknown, 1 / unknown):
            written = form.xreplace({unknown: variable})
            rate = written.diff(unknown)
            if not rate.has(unknown):
                root = -written.xreplace({unknown: sp.S.Zero}) / rate
                return variable.xreplace({unknown: root})
    return None
