"""The unit of each symbol, for captions and worked examples."""

import re
from collections.abc import Callable, Iterable

import sympy as sp

from yieldline.codegen.notation.mathematics import superscript
from yieldline.derivations.bodies.fields.moments import SlabField
from yieldline.derivations.bodies.slabs.body import SlabBody
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.quantities import NUMBER, Dimension, Quantity
from yieldline.derivations.terms.dimensions import dimension
from yieldline.derivations.terms.notation import in_plain_symbols
from yieldline.derivations.terms.records import Pushing

# The unit of a consistent set that has these powers of force and of length, as plain text.
UnitOf = Callable[[float, float], str]


def units_by_name(
    derivation: Derivation, unit_of: UnitOf, more: Iterable[Quantity] = ()
) -> dict[str, str]:
    """For each symbol of a derivation that has a dimension, and for `more` besides."""
    kinds = {q.name: dimension(q, "") for q in (*derivation.notation.everything, *more)}
    units = {
        n: unit_of(float(k.force), float(k.length)) for n, k in kinds.items() if k and k != NUMBER
    }
    units = {n: re.sub(r"\^(\d)$", lambda m: superscript(int(m[1])), u) for n, u in units.items()}
    return units | dict.fromkeys(
        moments_per_width(derivation), per_width(unit_of(1, 0), unit_of(0, 1))
    )


def per_width(force: str, length: str) -> str:
    """The unit of a moment for each unit of width, such as kNm/m or kip·ft/ft."""
    return f"{force}{'' if force.endswith('N') else '·'}{length}/{length}"


def moments_per_width(derivation: Derivation) -> frozenset[str]:
    """The names of what has the dimension of a force in a slab, and is no load at a point."""
    equations = derivation.formulation.equations
    is_slab = of_kind((each.body for each in equations), SlabBody | SlabField)
    loads = sp.Tuple(
        *(in_plain_symbols(t.size) for e in equations for t in of_kind(e.terms, Pushing))
    )
    found = derivation.notation.everything if is_slab else derivation.sections
    alike = (q for q in found if dimension(q, "") == Dimension(force=sp.S.One))
    return frozenset(q.name for q in alike if not loads.has(q.plain))
