"""Solve a formulation in which some mechanisms have a surface of revolution."""

from dataclasses import replace

import sympy as sp

from yieldline.derivations.bodies.plugs.profile import Names
from yieldline.derivations.bodies.plugs.regimes import Surface, surface_and_minimum
from yieldline.derivations.bodies.plugs.verification import verify_surface
from yieldline.derivations.errors import DerivationError, UndecidedError
from yieldline.derivations.minimiser.pipeline import find_minimum
from yieldline.derivations.minimiser.result import Minimum
from yieldline.derivations.terms.notation import Notation
from yieldline.derivations.work.formulation import Formulation
from yieldline.derivations.worker import TIME_LIMIT, Worker


def minimise_with_surfaces(
    formulation: Formulation, notation: Notation, worker: Worker
) -> tuple[Minimum, dict[int, Surface]]:
    """The minimum of a formulation in which some mechanisms have a plug.

    Each mechanism is solved and verified alone, and the least of all their regimes governs.
    """
    problem, equations = formulation.problem, formulation.equations
    declared = (notation.load, *notation.parameters, *notation.variables, *notation.groups)
    names = Names({quantity.name for quantity in declared})
    surfaces, parts = {}, []
    for index, term in enumerate(equation.plug for equation in equations):
        if term is not None:
            law = formulation.dissipations[term.material]
            alone = replace(problem, objectives=(problem.objectives[index],))
            try:
                surfaces[index], minimum, names = worker.run(
                    surface_and_minimum, alone, term, law, names, at_least=TIME_LIMIT
                )
            except UndecidedError as reason:
                raise DerivationError(
                    f"The surface of '{term.label}' could not be derived: {reason}. "
                    "Simplify the material, or allow more time."
                ) from None
            parts.append(([index], verify_surface(minimum, term, law, len(equations) == 1)))
    others = [index for index in range(len(equations)) if index not in surfaces]
    if others:
        rest = replace(problem, objectives=tuple(problem.objectives[index] for index in others))
        parts.append((others, find_minimum(rest, worker)))
    if len(parts) == 1:
        return parts[0][1], surfaces
    regimes = [replace(r, objective=own[r.objective]) for own, m in parts for r in m.regimes]
    notes = [*(m.note for _, m in parts if m.note), "The mechanisms are compared by their values."]
    minimum = Minimum(
        "numerical" if any(m.kind == "numerical" for _, m in parts) else "implicit",
        tuple(sorted(regimes, key=lambda regime: regime.objective)),
        sp.Or(*(m.unbounded for _, m in parts)),
        problem,
        " ".join(dict.fromkeys(notes)),
        sum(m.points_verified for _, m in parts),
        tuple(each for _, m in parts for each in m.references),
    )
    return minimum, surfaces
