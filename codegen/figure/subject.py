"""What a drawer is given."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sympy as sp

from yieldline.derivations.derivation import Derivation
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.minimiser.result import Regime
from yieldline.derivations.work.equation import WorkEquation


@dataclass(frozen=True)
class Subject:
    """One regime of a derivation, with a value for every symbol."""

    derivation: Derivation
    regime: Regime
    values: Mapping[sp.Symbol, float]
    # Those that the regime's mechanism has.
    variables: Sequence[Quantity]
    # The unit of each value that has one, by its symbol's name.
    units: Mapping[str, str]

    @property
    def equation(self) -> WorkEquation:
        return self.derivation.formulation.equations[self.regime.objective]

    @property
    def body(self) -> Any:
        """Of the kind that the drawer is listed for."""
        return self.equation.body

    @property
    def shown(self) -> list[Quantity]:
        """The symbols that may be marked in the figure."""
        return [*self.variables, *self.derivation.notation.parameters]
