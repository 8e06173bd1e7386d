"""Read a declaration, and report together all the faults that can be seen without solving."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.algebra.reading import exact_inequality
from yieldline.derivations.errors import Faults, InputError
from yieldline.derivations.frames.skeleton import Skeleton, has_frame, skeleton_of
from yieldline.derivations.geometry.scene import Scene, is_geometric, scene_of
from yieldline.derivations.language.materials import Material
from yieldline.derivations.language.mechanism import Contest, Mechanism, competitors
from yieldline.derivations.language.parts import Load, Part
from yieldline.derivations.language.quantities import NUMBER, Quantity
from yieldline.derivations.limits import (
    MOST_REGIMES,
    MOST_VARIABLES,
    check_count,
)
from yieldline.derivations.slabs.plan import Plan, has_slab, is_on_slab, plan_of
from yieldline.derivations.work.dimensions import dimension
from yieldline.derivations.work.notation import (
    Notation,
    check_roles,
    declared_in,
    expanded,
    is_declared,
)
from yieldline.derivations.work.terms import Declared, Pushing, Revolving, Sliding, Straining, term

Geometry = Scene | Plan | Skeleton
_LISTS = {1: "`minimise_over`", -1: "`maximise_over`"}


@dataclass(frozen=True)
class Statement:
    """One mechanism, read."""

    name: str
    terms: tuple[Declared, ...]
    live: tuple[Pushing, ...]
    variables: tuple[Quantity, ...]
    subject_to: tuple[sp.Basic, ...]
    requires: tuple[sp.Basic, ...]
    groups: tuple[Quantity, ...]
    scene: Geometry | None
    # 1 if the live load drives the motion, and -1 if it resists.
    sense: int

    @property
    def materials(self) -> list[Material]:
        own = [t.material for t in self.terms if isinstance(t, Sliding | Straining | Revolving)]
        return own + (self.scene.materials if isinstance(self.scene, Scene) else [])

    @property
    def live_sizes(self) -> list[sp.Expr]:
        return [*(each.size for each in self.live), *(self.scene.live_sizes if self.scene else ())]

    @property
    def motion(self) -> Iterator[tuple[str, sp.Basic]]:
        """(role, expression) for every part, but for the sizes of the live loads."""
        for each in self.terms:
            yield from ((f"'{each.label}'", expr) for expr in each.exprs)
        yield from ((f"'{each.label}'", each.per_unit) for each in self.live)
        yield from self.scene.stated if self.scene else ()

    @property
    def exprs(self) -> Iterator[tuple[str, sp.Basic]]:
        yield from self.motion
        yield from (("The live load", size) for size in self.live_sizes)
        yield from ((f"The limit {limit}", limit) for limit in (*self.subject_to, *self.requires))
        yield from ((f"{symbol}", symbol) for symbol in (*self.variables, *self.groups))


def read(declaration: Mechanism | Contest, faults: Faults) -> tuple[list[Statement], Notation]:
    """Raises InputError, with the faults so far, if the live load cannot be told."""
    check_count(competitors(declaration), "mechanisms", MOST_REGIMES)
    statements = [_statement(name, m, faults) for name, m in competitors(declaration).items()]
    quantities = declared_in((pair for each in statements for pair in each.exprs), faults)
    for statement in statements:
        _check_dimensions(statement, faults)
    load = _load(statements, faults)
    variables = tuple(dict.fromkeys(x for each in statements for x in each.variables))
    groups = tuple(q for q in quantities if q.facts.definition is not None)
    parameters = (q for q in quantities if q not in (load, *variables, *groups))
    notation = Notation(load, tuple(parameters), variables, groups)
    check_roles(notation, faults)
    for statement in statements:
        _check_variables(statement, notation, faults)
        _check_plugs(statement, faults)
    return statements, notation


def _kind(
    mechanism: Mechanism,
) -> tuple[Callable[[Mechanism], Geometry | None], Callable[[object], bool]]:
    """What reads its geometry, and tells the parts that belong to that."""
    if has_frame(mechanism):
        return skeleton_of, lambda _: True
    return (plan_of, is_on_slab) if has_slab(mechanism) else (scene_of, is_geometric)


def _statement(name: str, mechanism: Mechanism, faults: Faults) -> Statement:
    terms, live, subject_to, requires = [], [], [], []
    scene, (reader, is_placed) = None, _kind(mechanism)
    with faults:
        scene = reader(mechanism)

    def states_its_motion(part: object) -> bool:
        return isinstance(part, Part) and not is_placed(part)

    for part in (*mechanism.parts, *mechanism.load):
        if isinstance(part, sp.Basic):
            faults.add(
                f"{part} alone is not part of a mechanism. `load` takes a Force({part}, ...), a "
                "Pressure, a LineLoad or a Weight. For a size or a strength, derive the load "
                "and solve its formula."
            )
        elif not isinstance(part, Part):
            hint = " Write *parts to pass a list." if isinstance(part, list | tuple) else ""
            faults.add(
                f"A {type(part).__name__} is not part of a mechanism. "
                f"Give yield lines or blocks, steel, and loads.{hint}"
            )
    for part in filter(states_its_motion, mechanism.parts):
        with faults:
            terms.append(term(part))
    for part in filter(states_its_motion, mechanism.load):
        with faults:
            found = term(part)
            if not isinstance(found, Pushing):
                raise InputError(f"`load` is '{found.label}'. Give a Force or a Pressure.")
            live.append(found)
    for limit in mechanism.subject_to:
        with faults:
            subject_to.append(exact_inequality(limit, "An entry of `subject_to`"))
    for limit in mechanism.requires:
        with faults:
            requires.append(exact_inequality(limit, "An entry of `requires`"))
    if all(isinstance(part, Load) for part in mechanism.parts):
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
        (*requires, *(scene.requires if isinstance(scene, Plan | Skeleton) else ())),
        tuple(groups),
        scene,
        sense,
    )


def _load(statements: list[Statement], faults: Faults) -> Quantity:
    """The one symbol that is a factor of every live load."""
    sizes = {size for statement in statements for size in statement.live_sizes}
    factors = [{f for f in sp.Mul.make_args(s) if is_declared(f, as_group=False)} for s in sizes]
    shared = set.intersection(*factors) if factors else set()
    if len(shared) == 1 and all(s.live_sizes for s in statements):
        return shared.pop()
    if not faults.found:
        listing = " and ".join(sorted(map(str, sizes))) or "missing"
        faults.add(
            f"The live load is {listing}, but it must be one declared symbol, or several loads "
            "that share just one. Put other factors in `area` or `moves`, and known loads among "
            "the parts."
        )
    raise InputError(*dict.fromkeys(faults.found))


def _check_dimensions(statement: Statement, faults: Faults) -> None:
    for role, expr in statement.exprs:
        with faults:
            dimension(expr, role)
    found = []
    measures = [(each.label, each.measure) for each in (*statement.live, *statement.terms)]
    for label, measure in (*measures, *(statement.scene.measures if statement.scene else ())):
        # Faults inside a term were reported above.
        with Faults():
            found.append((label, dimension(measure, "")))
    for each in statement.terms:
        with Faults():
            if isinstance(each, Sliding) and dimension(each.angle, "") not in (None, NUMBER):
                faults.add(
                    f"`angle` of '{each.label}' is {each.angle}, which is no angle. Use atan."
                )
    found = [(label, kind) for label, kind in found if kind is not None]
    for label, kind in found[1:]:
        if kind != found[0][1]:
            faults.add(
                f"The work of '{label}' has dimension {kind}, but that of '{found[0][0]}' has "
                f"dimension {found[0][1]}. Look for a missing or extra length, area or strength."
                + " Blocks in the plane may need a `thickness`."
                * (isinstance(statement.scene, Scene) and statement.scene.thickness == 1)
            )


def _check_plugs(statement: Statement, faults: Faults) -> None:
    plugs = [each for each in statement.terms if isinstance(each, Revolving)]
    if plugs and statement.sense < 0:
        faults.add("A Plug is derived only for a load that drives it. Use `minimise_over`.")
    if len(plugs) > 1 or (plugs and statement.scene):
        faults.add(
            "A Plug shares its mechanism only with parts that state their own motion. "
            "Let other plugs, blocks or slabs compete with it in a Lowest."
        )
    for plug, x in ((plug, plug.cone_depth) for plug in plugs):
        if not isinstance(x, Quantity):
            continue
        rest = [
            e for each in (*statement.terms, *statement.live) if each != plug for e in each.exprs
        ]
        rest += [
            end for v in statement.variables for end in (v.facts.range.low, v.facts.range.high)
        ]
        span, is_used = x.facts.range, sp.Tuple(*rest, *statement.subject_to).has(x)
        is_whole = span.low == 0 and span.high in (plug.depth, sp.oo)
        if x not in statement.variables or not is_whole or is_used or plug.work.has(x.plain):
            faults.add(
                f"{x} only reports the cone of '{plug.label}'. Let it range from 0 to "
                f"{plug.depth}, list it in `minimise_over`, and use it nowhere else."
            )


def _check_variables(statement: Statement, notation: Notation, faults: Faults) -> None:
    shares = [size / notation.load for size in statement.live_sizes]
    used = expanded(sp.Tuple(*(e for _, e in statement.motion), *statement.subject_to, *shares))
    listed = _LISTS[statement.sense]
    spans = [x.facts.range for x in statement.variables]
    bounding = expanded(sp.Tuple(*(end for span in spans for end in (span.low, span.high))))
    fixed = [*statement.requires]
    fixed += [e for material in statement.materials for e in material._condition._inequalities]
    fixed += statement.scene.fixed if isinstance(statement.scene, Plan | Skeleton) else ()
    for x in notation.variables:
        if x in statement.variables and not used.has(x.plain):
            faults.add(f"{x} is in {listed}, but nothing depends on it. Use it or remove it.")
        if x not in statement.variables and sp.Tuple(used, bounding).has(x.plain):
            faults.add(f"'{statement.name}' uses the variable {x}. Add it to its {listed}.")
        if expanded(sp.Tuple(*fixed)).has(x.plain):
            faults.add(
                f"The variable {x} is in a material, a Slab, a Frame or `requires`. "
                "Those take inputs only."
            )
    others = [used, *statement.requires, *statement.variables, bounding]
    if expanded(sp.Tuple(*others)).has(notation.load.plain):
        faults.add(
            f"The live load {notation.load} appears outside `load`. "
            "List every force that grows with it in `load=[...]`, and use it nowhere else."
        )
