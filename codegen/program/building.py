"""Turn a derivation into a program."""

from collections.abc import Iterator

import sympy as sp

from yieldline.codegen.program.record import (
    Branch,
    Check,
    Formula,
    Input,
    Program,
    Search,
    lets_for,
)
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.minimiser.steps import Let, constants
from yieldline.derivations.terms.notation import definition_of, in_plain_symbols, limits_of


def program_of(derivation: Derivation) -> Program:
    """What a generated module computes, in no particular language."""
    notation, minimum = derivation.notation, derivation.minimum
    inputs = [
        Input(q.name, None if q.facts.default is None else float(q.facts.default))
        for q in derivation.inputs
    ]
    used = [minimum.unbounded, *(expr for regime in derivation.regimes for expr in regime.exprs)]
    groups = [Let(group.plain, definition_of(group)) for group in notation.groups]
    return Program(
        inputs=(*inputs, *(Input(q.name, 1.0, cancels=True) for q in derivation.cancelled)),
        checks=(*map(_range_check, notation.parameters), *_requirement_checks(derivation)),
        regimes=tuple(_branch(n, r, derivation) for n, r in enumerate(derivation.regimes, 1)),
        is_greatest=derivation.formulation.sense < 0,
        has_dead_load=bool(derivation.formulation.dead_loads),
        groups=tuple(lets_for(used, groups)),
        unbounded=minimum.unbounded,
        is_closed=derivation.kind == "closed form",
        overlaps=minimum.has_surface,
        load=notation.load.name,
        variables=tuple(x.plain for x in notation.variables),
        quantities=tuple(notation.everything),
    )


def _range_check(quantity: Quantity) -> Check:
    span = quantity.facts.range
    words = f" must be {span.in_words()}" + ", and angles are in radians" * quantity.facts.is_angle
    others = in_plain_symbols(sp.Tuple(span.low, span.high)).free_symbols
    return Check(limits_of(quantity), (quantity.plain, *sorted(others, key=str)), words)


def _requirement_checks(derivation: Derivation) -> Iterator[Check]:
    formulation = derivation.formulation
    reasons = dict.fromkeys(formulation.requires, "") | dict(formulation.reasons)
    # Among competitors, a surface that does not fit merely drops out.
    if len(formulation.equations) == 1:
        needs = (need for surface in derivation.surfaces.values() for need in surface.needs)
        reasons |= {need.inequality: need.reason for need in needs}
    for requirement, reason in reasons.items():
        condition, symbols = requirement, tuple(sorted(requirement.free_symbols, key=str))
        # An input computed to lie on the limit must not be refused for its last digit.
        if isinstance(requirement, sp.Le | sp.Ge):
            small, large = requirement.lts, requirement.gts
            condition = sp.Le(small, large + sp.Float(1e-14) * abs(small))
        yield Check(condition, symbols, reason and f", since {reason}", requirement)


def _branch(number: int, regime: Regime, derivation: Derivation) -> Branch:
    groups = {group.plain: in_plain_symbols(group) for group in derivation.notation.groups}

    def formula(usual: sp.Expr) -> Formula:
        if usual is sp.nan:
            return Formula(usual, sp.S.Zero, usual, usual)
        guarded = regime.guard(usual, derivation.minimum.problem.parameters, groups)
        return Formula(guarded.quick, guarded.lost, guarded.exact, usual)

    sense = derivation.formulation.sense
    least = formula(regime.smooth if regime.iteration else sense * regime.value)
    variables = (x.plain for x in derivation.notation.variables)
    optimum = {x: formula(regime.optimum.get(x, sp.nan)) for x in variables}
    names = filter(None, [derivation.formulation.equations[regime.objective].name, regime.shape])
    search = _search(regime, least) if regime.iteration else None
    return Branch(number, regime.condition, least, optimum, regime.steps, search, tuple(names))


def _search(regime: Regime, least: Formula) -> Search:
    iteration = regime.iteration
    assert iteration
    own = {step.symbol for step in regime.steps if step not in constants(regime.steps)}
    inputs = sp.Tuple(*regime.exprs).free_symbols - iteration.box.keys() - own
    return Search(
        iteration.box,
        tuple(sorted(inputs, key=str)),
        regime.with_poles(least.quick),
        iteration.margins,
        iteration.slopes(regime.smooth),
        iteration.faces,
        iteration.search,
        regime.sizes,
    )
