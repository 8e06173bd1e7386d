"""The principal strains of a part, and the stresses that its material answers them with."""

from functools import cmp_to_key, lru_cache
from itertools import pairwise

import sympy as sp

from yieldline.derivations.checking.printed import Printed
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.materials import Material
from yieldline.derivations.logic.conditions import ALWAYS, Condition, Sign, substitute
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.minimiser.problem import Point
from yieldline.derivations.terms.notation import in_plain_symbols
from yieldline.derivations.terms.records import Sliding, Straining
from yieldline.derivations.work.dissipation import band_strains, field_dissipation
from yieldline.derivations.work.equation import WorkEquation

STRESSES = tuple(symbol.plain for symbol in Printed.stresses)
STRAINS = tuple(symbol.plain for symbol in Printed.strains)


def states_of(
    equation: WorkEquation, label: str, used: set[sp.Symbol], inputs: Domain
) -> list[tuple[Point, Condition]]:
    """Each value that the `used` stresses and strains take in a part, with where they take it."""
    term = _only_term(equation, label)
    if isinstance(term, Sliding):
        stated = [term.jump * strain for strain in band_strains(sp.sin(term.angle))]
    else:
        stated = list(term.strains[: 3 if term.material.state == "in space" else 2])
    strains = [sp.sympify(in_plain_symbols(e).xreplace(equation.settled)) for e in stated]
    if used & {*STRESSES[len(strains) :], *STRAINS[len(strains) :]}:
        raise InputError(f"'{label}' lies in a plane. Use its first two stresses and strains.")
    stretched = 1
    if isinstance(term, Straining):
        motions = inputs.extended_by(equation.objective.variables, equation.objective.constraint)

        def larger_first(first: sp.Expr, second: sp.Expr) -> int:
            return motions.sign(second - first)

        strains.sort(key=cmp_to_key(larger_first))
        stretched = sum(motions.sign(strain) > 0 for strain in strains)
    known = dict(zip(STRAINS, strains, strict=False))
    if not used & {*STRESSES}:
        return [(known, ALWAYS)]
    law = _stress_law(term.material, stretched, tuple(inputs.ranges.items()), inputs.facts)
    if not law:
        raise InputError(f"'{label}' keeps its volume, so its strains do not fix its stresses.")
    return [
        (known | {s: value.xreplace(known) for s, value in at.items()}, substitute(when, known))
        for at, when in law
    ]


def _only_term(equation: WorkEquation, label: str) -> Sliding | Straining:
    term, *others = (term for term in equation.terms if term.label == label)
    if (
        others
        or not isinstance(term, Sliding | Straining)
        or term.material.state == "on its surface"
    ):
        raise InputError(
            f"'{label}' has no one state of principal stress and strain. Name one straight yield "
            "line or one StrainField, whose material is given in principal stresses."
        )
    return term


@lru_cache(maxsize=32)
def _stress_law(
    material: Material,
    stretched: int,
    ranges: tuple[tuple[sp.Symbol, Range], ...],
    facts: Condition,
) -> list[tuple[Point, Condition]]:
    """The stress that does most work on a strain is the gradient of that work.

    `stretched` counts the strains that come before the zero one of plane strain.
    """
    free = STRAINS[: 3 if material.state == "in space" else 2]
    ordered: list[sp.Expr] = [*free]
    if material.state == "plane strain":
        ordered.insert(stretched, sp.S.Zero)
    order = (Sign(larger - smaller) for larger, smaller in pairwise(ordered))
    domain = Domain(dict(ranges), facts).extended_by(dict.fromkeys(free, Range()), *order)
    return [
        ({s: work.diff(strain) for s, strain in zip(STRESSES, free, strict=False)}, when)
        for work, when in field_dissipation(material, ordered, domain, str(material)).branches
    ]
