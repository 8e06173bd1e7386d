"""Solve a stress field's equilibrium, and pose the problem of its greatest safe load."""

from dataclasses import replace
from functools import partial

import sympy as sp

from yieldline.derivations.algebra.radicals import radicands
from yieldline.derivations.algebra.tidying import tidy
from yieldline.derivations.bodies.fields.body import Statics
from yieldline.derivations.bodies.fields.equilibrium import in_equilibrium
from yieldline.derivations.bodies.fields.statement import FieldStatement
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import MisfitError
from yieldline.derivations.logic.conditions import (
    Sign,
    all_of,
    from_sympy,
    map_signs,
    signs,
    substitute,
)
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.inequalities import readable_condition, signs_on
from yieldline.derivations.logic.ranges import Range, Ranges
from yieldline.derivations.minimiser.pieces import KINKS
from yieldline.derivations.minimiser.problem import Objective, Point
from yieldline.derivations.terms.arrangement import Arrangement, Misfit
from yieldline.derivations.terms.notation import Notation, in_plain_symbols, plain_ranges
from yieldline.derivations.work.equation import Limit, WorkEquation, essential_limits
from yieldline.derivations.work.formulation import Formulation, input_domain, pose_problem
from yieldline.derivations.work.misfits import Omission, omissions
from yieldline.derivations.work.stresses import admissible_stresses


def formulate_field(statement: FieldStatement, notation: Notation) -> tuple[Formulation, Notation]:
    """Pose the problem of a stress field.

    The notation gains the unknowns that the yield conditions bring with them.
    """
    parameters, requires = input_domain([statement], notation)
    unknowns = plain_ranges([*statement.variables, *statement.determined, notation.load])
    declared = Domain({**unknowns, **parameters.ranges}, parameters.facts)
    for material in dict.fromkeys(statement.materials):
        # This refuses a condition that is not convex.
        admissible_stresses(material, declared)
    found, omitted = _arrangements(statement, notation, declared)
    equations = [e for each in found for e in _equations(statement, notation, each, parameters)]
    if len(equations) > 1:
        equations = [replace(e, name=f"arrangement {n}") for n, e in enumerate(equations, 1)]
    added = dict.fromkeys(q for each in found for q in each.layout.demands.added)
    notation = replace(notation, added=tuple(added))
    problem = pose_problem(equations, [statement], notation, parameters)
    bound = "safe design" if statement.is_design else "lower bound"
    formulation = Formulation(
        requires,
        {},
        tuple(equations),
        problem,
        "approximation" if statement.approximation else bound,
        1 if statement.is_design else -1,
        statement.approximation,
        tuple(omitted),
    )
    return formulation, notation


def _arrangements(
    statement: FieldStatement, notation: Notation, declared: Domain
) -> tuple[list[Arrangement[Statics]], list[Omission]]:
    names = (notation.load, *notation.parameters, *notation.variables, *notation.groups)
    body = replace(statement.body, taken=frozenset(quantity.name for quantity in names))
    limits = all_of(*(from_sympy(in_plain_symbols(limit)) for limit in statement.subject_to))
    domain = declared.extended_by({}, limits).interior()
    results = list(body.arrangements(domain, 1))
    found, misfits = of_kind(results, Arrangement), of_kind(results, Misfit)
    if not found:
        raise misfits[0].error
    return found, list(omissions("", misfits, [each.limits for each in found], domain))


def _equations(
    statement: FieldStatement, notation: Notation, found: Arrangement[Statics], parameters: Domain
) -> list[WorkEquation]:
    """One for each solution of the equations of equilibrium that can be safe."""
    demands, load = found.layout.demands, notation.load.plain
    ranges = plain_ranges([*statement.variables, *demands.added])
    fixed = plain_ranges([*statement.determined, notation.load])
    domain = Domain({**ranges, **fixed, **parameters.ranges}, parameters.facts)
    known = {load: sp.Add(*plain_ranges(statement.variables))} if statement.is_design else {}
    equations, errors = [], []
    for solved in in_equilibrium(demands.balances, [*fixed], known, domain):
        try:
            equations.append(_equation(statement, found, solved, ranges, fixed, parameters))
        except MisfitError as error:
            errors.append(error)
    if not equations:
        raise errors[0]
    return equations


def _equation(
    statement: FieldStatement,
    found: Arrangement[Statics],
    solved: Point,
    ranges: Ranges,
    fixed: Ranges,
    parameters: Domain,
) -> WorkEquation:
    """`ranges` are those of the free unknowns. `fixed` has the others, and ends with the load."""
    demands, load = found.layout.demands, [*fixed][-1]
    if load not in solved:
        ranges = {**ranges, load: Range()}
    domain = Domain({**ranges, **parameters.ranges}, parameters.facts)

    limits = [
        (from_sympy(in_plain_symbols(limit)), "as declared") for limit in statement.subject_to
    ]
    limits += [
        (Sign(r), "equilibrium has a solution") for r in radicands(sp.Tuple(*solved.values()))
    ]
    limits += [*found.limits.items(), *demands.limits]
    limits += [
        (each, f"the range of {s}") for s in fixed for each in fixed[s].limits(s) if s != load
    ]
    value = solved.get(load, load)
    if not statement.is_design:
        limits += [(each, "the range of the load") for each in fixed[load].limits(load)]
        limits.insert(0, (Sign(load, ">"), "the load is positive"))
    tidied = [
        (map_signs(substitute(c, solved), partial(_tidied, domain)), why) for c, why in limits
    ]
    reasons = essential_limits(
        tidied, domain, "No stress field is safe", "Check the signs of the stresses."
    )
    if not statement.is_design:
        # The minimiser knows that this limit, as it stands, is never the one that stops it.
        reasons = {c: why for c, why in reasons.items() if why != "the load is positive"}
    positive = [] if statement.is_design else [Sign(value, ">")]
    arguments = [each.xreplace(solved) for each in (value, *demands.arguments)]
    arguments += [
        s.expr.xreplace(solved) for c, _ in limits for s in signs(c) if (c, _) not in demands.limits
    ]
    is_convex = all(isinstance(c, Sign) and not c.expr.has(*KINKS) for c in reasons) and all(
        _is_linear(each, ranges) for each in arguments
    )
    sense = 1 if statement.is_design else -1
    return WorkEquation(
        "",
        (),
        tuple(Limit(readable_condition(limit, domain), why) for limit, why in reasons.items()),
        Objective(sense * value, ranges, all_of(*reasons, *positive), is_convex),
        statement.body,
        found.layout,
        (),
        solved=solved,
    )


def _tidied(domain: Domain, sign: Sign) -> Sign:
    return Sign(tidy(sign.expr, signs_on(domain)), sign.relation)


def _is_linear(expr: sp.Expr, unknowns: Ranges) -> bool:
    return not any(sp.expand(expr.diff(x)).has(*unknowns) for x in unknowns)
