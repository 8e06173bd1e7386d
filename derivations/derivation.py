"""The pipeline: declaration, work equations, verified minimum."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import sympy as sp

from yieldline.derivations.errors import DerivationError, Faults, UndecidedError
from yieldline.derivations.language.mechanism import Declaration
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser.pipeline import solved
from yieldline.derivations.minimiser.result import Kind, Minimum, Regime
from yieldline.derivations.revolution.pipeline import solved_with_surfaces
from yieldline.derivations.revolution.regimes import Surface
from yieldline.derivations.work.formulation import Formulation, check_load_is_carried, formulated
from yieldline.derivations.work.notation import Notation
from yieldline.derivations.work.statement import read
from yieldline.derivations.worker import TIME_LIMIT, Worker


@dataclass(frozen=True)
class Derivation:
    """Every step from a declaration to its collapse load."""

    name: str
    title: str
    source: str
    notation: Notation = field(repr=False)
    formulation: Formulation = field(repr=False)
    minimum: Minimum = field(repr=False)
    # For each work equation that has a surface of revolution, by its index.
    surfaces: Mapping[int, Surface] = field(default_factory=dict, repr=False)

    @property
    def kind(self) -> Kind:
        return self.minimum.kind

    @property
    def value(self) -> sp.Expr | None:
        """The load as one expression in the inputs, or None if it has no closed form."""
        value = self.minimum.value
        return None if value is None else value.xreplace({q.plain: q for q in self.inputs})

    @property
    def regimes(self) -> tuple[Regime, ...]:
        return self.minimum.regimes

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
    faults = Faults()
    statements, notation = read(declaration, faults)
    faults.raise_any()
    with Worker(time_limit) as worker:
        try:
            # Unlike the minimum, the work equation has no numerical route to fall back on.
            formulation = worker.run(formulated, statements, notation, at_least=TIME_LIMIT)
        except UndecidedError as reason:
            raise DerivationError(
                f"The work equation could not be set up: {reason}. "
                "Simplify the declaration, or allow more time."
            ) from None
        minimum = Minimum("numerical", (), sp.false, formulation.problem)
        surfaces: dict[int, Surface] = {}
        if minimise:
            if any(equation.plug for equation in formulation.equations):
                minimum, surfaces = solved_with_surfaces(formulation, notation, worker)
            else:
                minimum = solved(formulation.problem, worker)
            check_load_is_carried(minimum, formulation)
    title = declaration.title or name.replace("_", " ").capitalize()
    return Derivation(name, title, declaration.source, notation, formulation, minimum, surfaces)
