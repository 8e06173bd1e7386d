"""Read a stress field, and report together the faults that can be seen without solving."""

from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.algebra.reading import exact_inequality
from yieldline.derivations.errors import Faults
from yieldline.derivations.language.fields import COORDINATES, Design, Field, Moments, Strips
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.language.slabs import Slab
from yieldline.derivations.limits import (
    MOST_VARIABLES,
    check_count,
)
from yieldline.derivations.slabs.plan import sizes_and_moments
from yieldline.derivations.statics.moments import SlabField, read_slab
from yieldline.derivations.statics.zones import Disk, read_disk
from yieldline.derivations.work.dimensions import dimension
from yieldline.derivations.work.notation import (
    Notation,
    check_roles,
    declared_in,
    expanded,
    is_declared,
)
from yieldline.derivations.work.terms import A_STRESS


@dataclass(frozen=True)
class FieldStatement:
    body: Disk | SlabField
    # Those that are free, and those that equilibrium fixes.
    variables: tuple[Quantity, ...]
    determined: tuple[Quantity, ...]
    subject_to: tuple[sp.Basic, ...]
    requires: tuple[sp.Basic, ...]
    groups: tuple[Quantity, ...]
    is_design: bool
    approximation: str

    @property
    def materials(self) -> list[Material]:
        return self.body.materials if isinstance(self.body, Disk) else []


def read_field(field: Field) -> tuple[FieldStatement, Notation]:
    faults = Faults()
    roles = {"`load` or `total`": [field._result], "`from_equilibrium`": field._determined}
    check_count(field._variables, "variables", MOST_VARIABLES)
    roles |= {"The list of variables": field._variables, "`groups`": field._groups}
    for role, symbols in roles.items():
        for symbol in symbols:
            if not is_declared(symbol, as_group=role == "`groups`"):
                maker = "group()" if role == "`groups`" else "stress(), force() or the like"
                faults.add(f"{role} holds {symbol!r}. Give symbols made by {maker}.")
    subject_to, requires = [], []
    with faults:
        subject_to = [exact_inequality(e, "An entry of `subject_to`") for e in field._subject_to]
    with faults:
        requires = [exact_inequality(each, "An entry of `requires`") for each in field._requires]
    with faults:
        on_slab = any(isinstance(part, Slab | Moments | Strips) for part in field._parts)
        body, stated = read_slab(field) if on_slab else read_disk(field)
    faults.raise_any()
    for slab in (part for part in field._parts if isinstance(part, Slab)):
        # Yield moments that a design seeks are kept from being negative by their ranges.
        moments = (m for m in sizes_and_moments(slab)[1] if not m.has(*field._variables))
        requires += [sp.Ge(moment, 0, evaluate=False) for moment in moments]

    unknowns = (*field._variables, *field._determined)
    if isinstance(field, Design):
        stated.append(("The total", sp.Add(field._result, *field._variables, evaluate=False)))
    stated += [(f"The limit {limit}", limit) for limit in (*subject_to, *requires)]
    used = expanded(sp.Tuple(*(expr for _, expr in stated)))
    stated += [(f"{symbol}", symbol) for symbol in (*unknowns, field._result, *field._groups)]
    quantities = [q for q in declared_in(stated, faults) if q not in (*COORDINATES, A_STRESS)]
    for role, expr in stated:
        with faults:
            dimension(expr, role)
    groups = tuple(q for q in quantities if q.facts.definition is not None)
    parameters = tuple(q for q in quantities if q not in (field._result, *unknowns, *groups))
    notation = Notation(field._result, parameters, unknowns, groups)
    check_roles(notation, faults)
    for symbol in (field._result, *unknowns):
        if not used.has(symbol.plain):
            faults.add(f"Nothing depends on {symbol}. Use it, or remove it.")
        if (field._result, *unknowns).count(symbol) > 1:
            faults.add(f"{symbol} is listed twice among the load and the unknowns. Keep one.")
        if expanded(sp.Tuple(*requires)).has(symbol.plain):
            faults.add(f"{symbol} is in `requires`, which takes inputs only. Use `subject_to`.")
    faults.raise_any()
    statement = FieldStatement(
        body,
        field._variables,
        field._determined,
        tuple(subject_to),
        tuple(requires),
        field._groups,
        isinstance(field, Design),
        field._approximation,
    )
    return statement, notation
