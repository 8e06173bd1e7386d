"""Read a stress field, and report together the faults that can be seen without solving."""

from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.algebra.reading import read_inequality
from yieldline.derivations.bodies.fields.body import FieldBody
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.language.coordinates import COORDINATES
from yieldline.derivations.language.fields import Field
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.limits import (
    MOST_VARIABLES,
    check_count,
)
from yieldline.derivations.terms.body import read_placed
from yieldline.derivations.terms.dimensions import dimension
from yieldline.derivations.terms.loads import is_load
from yieldline.derivations.terms.notation import (
    Notation,
    check_roles,
    declared_in,
    in_plain_symbols,
    is_declared,
)
from yieldline.derivations.terms.records import A_STRESS
from yieldline.derivations.terms.stated import states_its_motion


@dataclass(frozen=True)
class FieldStatement:
    """A stress field, read."""

    body: FieldBody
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
        return self.body.materials


def read_field(field: Field, kind: type[FieldBody]) -> tuple[FieldStatement, Notation]:
    """Read a stress field, with its notation."""
    faults = Faults()
    roles = {"`load` or `total`": [field.result], "`from_equilibrium`": field.determined}
    check_count(field.variables, "variables", MOST_VARIABLES)
    roles |= {"The list of variables": field.variables, "`groups`": field.groups}
    for role, symbols in roles.items():
        for symbol in symbols:
            if not is_declared(symbol, as_group=role == "`groups`"):
                maker = "group()" if role == "`groups`" else "stress(), force() or the like"
                faults.add(f"{role} holds {symbol!r}. Give symbols made by {maker}.")
    subject_to, requires = [], []
    with faults:
        subject_to = [read_inequality(e, "An entry of `subject_to`") for e in field.subject_to]
    with faults:
        requires = [read_inequality(each, "An entry of `requires`") for each in field.requires]
    placed = []
    for part in field.parts:
        with faults:
            if is_load(part) and states_its_motion(part, kind.everywhere):
                raise InputError(kind.refusal.format(type(part).__name__))
            placed.append(read_placed(kind, part, False))
    with faults:
        body = kind.read(field, placed)
    faults.raise_any()
    stated = list(body.declared.stated)
    requires += body.declared.requires

    unknowns = (*field.variables, *field.determined)
    if field.is_design:
        stated.append(("The total", sp.Add(field.result, *field.variables, evaluate=False)))
    stated += [(f"The limit {limit}", limit) for limit in (*subject_to, *requires)]
    used = in_plain_symbols(sp.Tuple(*(expr for _, expr in stated)))
    stated += [(f"{symbol}", symbol) for symbol in (*unknowns, field.result, *field.groups)]
    quantities = [q for q in declared_in(stated, faults) if q not in (*COORDINATES, A_STRESS)]
    for role, expr in stated:
        with faults:
            dimension(expr, role)
    groups = tuple(q for q in quantities if q.facts.definition is not None)
    parameters = tuple(q for q in quantities if q not in (field.result, *unknowns, *groups))
    notation = Notation(field.result, parameters, unknowns, groups)
    check_roles(notation, faults)
    for symbol in (field.result, *unknowns):
        if not used.has(symbol.plain):
            faults.add(f"Nothing depends on {symbol}. Use it, or remove it.")
        if (field.result, *unknowns).count(symbol) > 1:
            faults.add(f"{symbol} is listed twice among the load and the unknowns. Keep one.")
        if in_plain_symbols(sp.Tuple(*requires)).has(symbol.plain):
            faults.add(f"{symbol} is in `requires`, which takes inputs only. Use `subject_to`.")
    faults.raise_any()
    statement = FieldStatement(
        body,
        field.variables,
        field.determined,
        tuple(subject_to),
        tuple(requires),
        field.groups,
        field.is_design,
        field.approximation,
    )
    return statement, notation
