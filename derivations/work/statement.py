"""Read a declaration, and report together all the faults that can be seen without solving."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import sympy as sp

from yieldline.derivations.algebra.reading import read_inequality
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.language.mechanism import Contest, Mechanism, competitors, with_loads
from yieldline.derivations.language.parts import Part
from yieldline.derivations.language.quantities import NUMBER, Quantity
from yieldline.derivations.limits import (
    MOST_REGIMES,
    MOST_VARIABLES,
    check_count,
)
from yieldline.derivations.terms.body import Body, Placed, Statement, read_placed
from yieldline.derivations.terms.dimensions import dimension
from yieldline.derivations.terms.loads import PlacedLoad, is_load
from yieldline.derivations.terms.notation import (
    Notation,
    check_roles,
    declared_in,
    in_plain_symbols,
    is_declared,
    plain_ranges,
)
from yieldline.derivations.terms.records import Pushing, Sliding, Term
from yieldline.derivations.terms.stated import stated_term, states_its_motion
from yieldline.derivations.work.unknown import cannot_solve

_LISTS = {1: "`minimise_over`", -1: "`maximise_over`"}


def read_mechanisms(
    declaration: Mechanism | Contest, kind_of: Callable[[Mechanism], type[Body]]
) -> tuple[list[Statement], Notation]:
    """Read each competing mechanism, with the kind of body that `kind_of` finds in it."""
    named, faults = competitors(declaration), Faults()
    check_count(named, "mechanisms", MOST_REGIMES)
    statements = [_statement(name, m, kind_of(m), faults) for name, m in named.items()]
    unknown = _unknown(named.values())
    if unknown and not faults.found and not _is_live_load(unknown, statements):
        statements = [
            _turned_round(
                _statement(name, with_loads(m, are_live=False), kind_of(m), faults), unknown
            )
            for name, m in named.items()
        ]
    quantities = declared_in((pair for each in statements for pair in each.exprs), faults)
    for statement in statements:
        _check_dimensions(statement, faults)
    if unknown:
        faults.raise_any()
        quantities = _without_groups_of(unknown, quantities)
    load = unknown or _load(statements, faults)
    variables = tuple(dict.fromkeys(x for each in statements for x in each.variables))
    groups = tuple(q for q in quantities if q.facts.definition is not None)
    parameters = (q for q in quantities if q not in (load, *variables, *groups))
    notation = Notation(load, tuple(parameters), variables, groups)
    check_roles(notation, faults)
    for statement in statements:
        _check_variables(statement, notation, faults)
        faults.add(*statement.body.faults(statement))
    faults.raise_any()
    return statements, notation


def _unknown(mechanisms: Iterable[Mechanism]) -> Quantity | None:
    first, *others = (mechanism.unknown for mechanism in mechanisms)
    if any(other != first for other in others):
        raise InputError("Mechanisms that compete seek one symbol. Give each the same `unknown`.")
    if first is not None and not is_declared(first, as_group=False):
        raise InputError(
            f"`unknown` is {first!r}. Give one symbol made by force(), length() or the like."
        )
    return first


def _is_live_load(unknown: Quantity, statements: list[Statement]) -> bool:
    """Whether it is a factor of every live load, and appears nowhere else."""
    for statement in statements:
        shares = [sp.factor_terms(size) / unknown for size in statement.live_sizes]
        others = [e for _, e in statement.exprs if e not in statement.live_sizes]
        if not shares or in_plain_symbols(sp.Tuple(*shares, *others)).has(unknown.plain):
            return False
    return True


def _turned_round(statement: Statement, unknown: Quantity) -> Statement:
    if unknown in statement.variables:
        raise InputError(f"{unknown} is both the `unknown` and a variable. Keep it as one.")
    groups = _without_groups_of(unknown, statement.groups)
    return replace(statement, groups=tuple(groups), is_turned_round=True)


def _without_groups_of(unknown: Quantity, quantities: Iterable[Quantity]) -> list[Quantity]:
    """A result cannot be written in what it gives. No range may rest on that either."""
    kept = [q for q in quantities if not in_plain_symbols(q).has(unknown.plain)]
    for symbol, span in plain_ranges(kept).items():
        if unknown.plain in span.symbols:
            raise cannot_solve(unknown, f"the range of {symbol} holds it, unlike that of a ratio")
    return kept


def _check_is_part(part: object) -> None:
    if isinstance(part, sp.Basic):
        raise InputError(
            f"{part} alone is not part of a mechanism. `load` takes a Force({part}, ...), a "
            f"Pressure, a LineLoad or a Weight. For a size or a strength, give `unknown={part}`."
        )
    if not isinstance(part, Part):
        hint = " Write *parts to pass a list." if isinstance(part, list | tuple) else ""
        raise InputError(
            f"A {type(part).__name__} is not part of a mechanism. "
            f"Give yield lines or blocks, steel, and loads.{hint}"
        )


def _sort_parts(
    mechanism: Mechanism, kind: type[Body], faults: Faults
) -> tuple[list[Term], list[Pushing], list[Placed]]:
    """Of the parts that state their motion, the terms and the live loads. Then the placed ones."""
    terms: list[Term] = []
    live: list[Term] = []
    placed: list[Placed] = []
    for parts, is_live in ((mechanism.load, True), (mechanism.parts, False)):
        for part in parts:
            with faults:
                _check_is_part(part)
                if not states_its_motion(part, kind.everywhere):
                    placed.append(read_placed(kind, part, is_live))
                elif not kind.takes_stated_motions:
                    raise InputError(kind.refusal.format(type(part).__name__))
                elif is_live and not is_load(part):
                    label = stated_term(part).label
                    raise InputError(f"`load` is '{label}'. Give a Force or a Pressure.")
                else:
                    (live if is_live else terms).append(stated_term(part))
    return terms, of_kind(live, Pushing), placed


def _statement(name: str, mechanism: Mechanism, kind: type[Body], faults: Faults) -> Statement:
    (terms, live, placed), body = _sort_parts(mechanism, kind, faults), Body()
    live_sizes = [each.size for each in live]
    with faults:
        body = kind.read(mechanism, placed)
        live_sizes += [load.size for load in of_kind(placed, PlacedLoad) if load.is_live]
    subject_to, requires = [], []
    for limit in mechanism.subject_to:
        with faults:
            subject_to.append(read_inequality(limit, "An entry of `subject_to`"))
    for limit in mechanism.requires:
        with faults:
            requires.append(read_inequality(limit, "An entry of `requires`"))
    if all(map(is_load, mechanism.parts)):
        faults.add("Nothing resists the load. Add a YieldLine, blocks, a Bar or SmearedSteel.")
    sense = 1 if mechanism.maximise_over is None else -1
    listed = mechanism.maximise_over or mechanism.minimise_over
    check_count(listed, "variables", MOST_VARIABLES)
    variables = [x for x in listed if is_declared(x, as_group=False)]
    groups = [g for g in mechanism.groups if is_declared(g, as_group=True)]
    for x in listed:
        if x not in variables:
            faults.add(
                f"{_LISTS[sense]} holds {x!r}. Give symbols made by angle(), length() or the like."
            )
    for g in mechanism.groups:
        if g not in groups:
            faults.add(f"`groups` holds {g!r}. Give symbols made by group().")
    return Statement(
        name,
        tuple(terms),
        tuple(live),
        tuple(dict.fromkeys(variables)),
        tuple(subject_to),
        (*requires, *body.declared.requires),
        tuple(groups),
        body,
        tuple(live_sizes),
        sense,
    )


def _load(statements: list[Statement], faults: Faults) -> Quantity:
    """The one symbol that is a factor of every live load.

    Of several, it is the one that nothing else holds, or else the one that has a force in it.
    """
    sizes = {size for statement in statements for size in statement.live_sizes}
    shared = set.intersection(*map(_factors, sizes)) if sizes else set()
    others = [e for each in statements for _, e in each.exprs if e not in sizes]
    used = {q for q in shared if any(in_plain_symbols(e).has(q.plain) for e in others)}
    unused = shared - used - {q for q in shared if q.facts.default is not None}
    for found in (shared, unused, {q for q in unused if q.facts.dimension.force}):
        if len(found) == 1 and all(s.live_sizes for s in statements):
            return found.pop()
    if not faults.found:
        listing = " and ".join(sorted(map(str, sizes))) or "missing"
        faults.add(
            f"The live load is {listing}, which does not show which symbol is sought. Name that "
            "by `unknown=`, and list known loads among the parts."
        )
    raise InputError(*dict.fromkeys(faults.found))


def _factors(size: sp.Expr) -> set[Quantity]:
    return {f for f in sp.Mul.make_args(sp.factor_terms(size)) if is_declared(f, as_group=False)}


def _check_dimensions(statement: Statement, faults: Faults) -> None:
    for role, expr in statement.exprs:
        with faults:
            dimension(expr, role)
    found = []
    measures = [(each.label, each.measure) for each in (*statement.live, *statement.terms)]
    for label, measure in (*measures, *statement.body.declared.measures):
        # Faults inside a term were reported above.
        with Faults():
            found.append((label, dimension(measure, "")))
    for each in of_kind(statement.terms, Sliding):
        with Faults():
            if dimension(each.angle, "") not in (None, NUMBER):
                faults.add(
                    f"`angle` of '{each.label}' is {each.angle}, which is no angle. Use atan."
                )
    found = [(label, kind) for label, kind in found if kind is not None]
    for label, kind in found[1:]:
        if kind != found[0][1]:
            faults.add(
                f"The work of '{label}' has dimension {kind}, but that of '{found[0][0]}' has "
                f"dimension {found[0][1]}. Look for a missing or extra length, area or strength."
                + statement.body.advice_on_dimensions
            )


def _check_variables(statement: Statement, notation: Notation, faults: Faults) -> None:
    shares = [sp.factor_terms(size) / notation.load for size in statement.live_sizes]
    used = in_plain_symbols(
        sp.Tuple(*(e for _, e in statement.motion), *statement.subject_to, *shares)
    )
    listed = _LISTS[statement.sense]
    spans = [x.facts.range for x in statement.variables]
    bounding = in_plain_symbols(sp.Tuple(*(end for span in spans for end in (span.low, span.high))))
    fixed = [*statement.requires]
    fixed += [e for material in statement.materials for e in material.condition.inequalities]
    fixed += statement.body.declared.fixed
    for x in notation.variables:
        if x in statement.variables and not used.has(x.plain):
            faults.add(f"{x} is in {listed}, but nothing depends on it. Use it or remove it.")
        if x not in statement.variables and sp.Tuple(used, bounding).has(x.plain):
            faults.add(f"'{statement.name}' uses the variable {x}. Add it to its {listed}.")
        if in_plain_symbols(sp.Tuple(*fixed)).has(x.plain):
            faults.add(
                f"The variable {x} is in a material, a Slab, a Frame or `requires`. "
                "Those take inputs only."
            )
    others = [used, *statement.requires, *statement.variables, bounding]
    is_elsewhere = in_plain_symbols(sp.Tuple(*others)).has(notation.load.plain)
    if is_elsewhere and not statement.is_turned_round:
        faults.add(
            f"The live load {notation.load} appears outside `load`. List every force that grows "
            f"with it in `load=[...]` and use it nowhere else, or give `unknown={notation.load}`."
        )
