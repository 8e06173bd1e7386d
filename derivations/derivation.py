"""The pipeline: declaration, work equations, verified minimum."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import sympy as sp

from yieldline.derivations.algebra.numeric import Values
from yieldline.derivations.bodies.fields.formulation import formulate_field
from yieldline.derivations.bodies.fields.results import as_loads, check_is_limited, loads_at
from yieldline.derivations.bodies.fields.statement import read_field
from yieldline.derivations.bodies.kinds import FIELDS, MECHANISMS, kind_of
from yieldline.derivations.bodies.plugs.pipeline import minimise_with_surfaces
from yieldline.derivations.bodies.plugs.regimes import Surface
from yieldline.derivations.display import Displayed
from yieldline.derivations.errors import DerivationError, UndecidedError
from yieldline.derivations.estimates import ESTIMATE
from yieldline.derivations.language.fields import Field
from yieldline.derivations.language.fingerprint import fingerprint
from yieldline.derivations.language.mechanism import Declaration
from yieldline.derivations.language.numbering import with_sections_numbered
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.language.sections import moments_among
from yieldline.derivations.minimiser.pipeline import find_minimum
from yieldline.derivations.minimiser.result import Evaluation, Kind, Minimum, Regime
from yieldline.derivations.minimiser.verification import verify_minimum
from yieldline.derivations.moments import (
    moment_formula,
    moments_used,
    section_mechanism,
    with_moments,
)
from yieldline.derivations.second_opinion.judging import Opinion
from yieldline.derivations.terms.notation import Notation
from yieldline.derivations.work.formulation import (
    Formulation,
    check_load_is_carried,
    formulate,
    with_settled,
)
from yieldline.derivations.work.statement import read_mechanisms
from yieldline.derivations.worker import TIME_LIMIT, Worker


@dataclass(frozen=True)
class Derivation(Displayed):
    """What `derive` returns: every step from a declaration to its collapse load.

    `value` is the load as a SymPy expression, `kind` says whether it has a closed form, and
    `regimes` lists its cases. `inputs` are the symbols that it depends on, `bound` says on which
    side it errs, and `fingerprint` is a digest of the declaration. It is not made by hand.

    >>> import yieldline as yl
    >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
    >>> tie = yl.Mechanism(yl.Bar(yield_force=T, stretch=1), load=yl.Force(P, moves=1))
    >>> result = yl.derive(tie)
    >>> isinstance(result, yl.Derivation), result.kind, result.inputs, result.bound
    (True, 'closed form', (T,), 'upper bound')
    """

    name: str
    title: str
    source: str
    notation: Notation = field(repr=False)
    formulation: Formulation = field(repr=False)
    minimum: Minimum = field(repr=False)
    # For each work equation that has a surface of revolution, by its index.
    surfaces: Mapping[int, Surface] = field(default_factory=dict, repr=False)
    description: str = field(default="", repr=False)
    fingerprint: str = field(default="", repr=False)
    # None until the emitted module has been judged.
    opinion: Opinion | None = field(default=None, repr=False)
    # That of each yield moment which comes from a section.
    sections: Mapping[Quantity, "Derivation"] = field(default_factory=dict, repr=False)

    @property
    def kind(self) -> Kind:
        return self.minimum.kind

    @property
    def bound(self) -> str:
        """The kind of result, in words such as "upper bound" or "estimate"."""
        return self.formulation.bound if self.formulation.deflection is None else ESTIMATE

    @property
    def value(self) -> sp.Expr | None:
        """The load as one expression in the inputs, or None if it has no closed form."""
        value, sense = self.minimum.value, self.formulation.sense
        if value is None:
            return None
        if sense < 0:
            cases = value.args if isinstance(value, sp.Piecewise) else [(value, True)]
            value = sp.Piecewise(*((-formula, when) for formula, when in cases))
        return value.xreplace({q.plain: q for q in self.inputs})

    @cached_property
    def regimes(self) -> tuple[Regime, ...]:
        """Those of the minimum, with the load as their value."""
        return tuple(as_loads(self.minimum, self.formulation, self.notation))

    def at(self, inputs: Values) -> Evaluation:
        """The load, regime and variables for arrays of inputs, by their plain symbols."""
        return loads_at(self.minimum, self.formulation, inputs)

    @property
    def inputs(self) -> tuple[Quantity, ...]:
        """The declared parameters that do not cancel. Those with a default come last."""
        used = [q for q in self.notation.parameters if q.plain in self.minimum.problem.parameters]
        return tuple(sorted(used, key=lambda q: (q.facts.default is not None, q.name.lower())))

    @property
    def cancelled(self) -> tuple[Quantity, ...]:
        """The declared sizes on which the load does not depend, such as a thickness."""
        return tuple(q for q in self.notation.parameters if q not in self.inputs)


def derive(
    declaration: Declaration, name: str, time_limit: float | None, *, minimise: bool = True
) -> Derivation:
    """Without `minimise` it stops at the work equation, and has no regimes."""
    with Worker(time_limit) as worker:
        found = _derived(with_sections_numbered(declaration), name, worker, minimise)
        found = _with_sections(found, worker) if moments_among(found.notation.parameters) else found
    return replace(found, fingerprint=fingerprint(declaration))


def _derived(
    declaration: Declaration, name: str, worker: Worker, minimise: bool, is_convex: bool = False
) -> Derivation:
    """`is_convex` says that the work is so in its one variable."""
    try:
        formulation, notation = _formulate(declaration, worker)
    except UndecidedError as reason:
        raise DerivationError(
            f"The work equation could not be set up: {reason}. "
            "Simplify the declaration, or allow more time."
        ) from None
    if is_convex:
        curves = (replace(each, is_convex_curve=True) for each in formulation.problem.objectives)
        formulation = replace(
            formulation, problem=replace(formulation.problem, objectives=(*curves,))
        )
    minimum = Minimum("numerical", (), sp.false, formulation.problem)
    surfaces: dict[int, Surface] = {}
    if minimise:
        if any(equation.plug for equation in formulation.equations):
            minimum, surfaces = minimise_with_surfaces(formulation, notation, worker)
        else:
            minimum = find_minimum(formulation.problem, worker)
        check = check_is_limited if formulation.is_field else check_load_is_carried
        check(minimum, formulation)
        minimum = with_settled(minimum, formulation)
    title = declaration.title or name.replace("_", " ").capitalize()
    return Derivation(name, title, declaration.source, notation, formulation, minimum, surfaces)


def _with_sections(found: Derivation, worker: Worker) -> Derivation:
    """A result in the yield moments of sections, as one in their inputs."""
    taken = [quantity.name for quantity in found.notation.everything]
    sections = {
        moment: _derived(section_mechanism(moment, facts, taken), moment.name, worker, True, True)
        for moment, facts in moments_used(found.formulation, found.notation).items()
    }
    formulas = {
        moment: moment_formula(each.minimum, each.title) for moment, each in sections.items()
    }
    notation, problem = with_moments(formulas, found.notation, found.minimum.problem)
    minimum = replace(found.minimum, problem=problem)
    if formulas and minimum.regimes:
        minimum = verify_minimum(minimum)
    else:
        known = problem.parameters
        points = (({s: p[s] for s in known}, value) for p, value in minimum.references)
        minimum = replace(minimum, references=tuple(points))
    found = replace(found, notation=notation, minimum=minimum, sections=sections)
    return replace(found, formulation=replace(found.formulation, problem=problem))


def _formulate(declaration: Declaration, worker: Worker) -> tuple[Formulation, Notation]:
    """Unlike the minimum, this has no numerical route to fall back on, so it gets more time."""
    if isinstance(declaration, Field):
        read = read_field(declaration, kind_of(declaration, FIELDS))
        return worker.run(formulate_field, *read, at_least=TIME_LIMIT)
    statements, notation = read_mechanisms(declaration, partial(kind_of, table=MECHANISMS))
    return worker.run(formulate, statements, notation, at_least=TIME_LIMIT)
