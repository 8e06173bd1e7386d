"""What a language with nothing but floating point needs of a program.

Each printer takes the same steps. It checks the inputs, and takes the least of the regimes that
apply and keep their digits. If there is none, it tries again with leeway at the limits.
"""

from dataclasses import dataclass

import sympy as sp

from yieldline.codegen.document.record import Document
from yieldline.codegen.program.building import program_of
from yieldline.codegen.program.record import Program
from yieldline.codegen.python.reasons import DEAD_LOAD, demand_of, failures_of, sentence
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.errors import InputError
from yieldline.derivations.minimiser.steps import Let

# In roundings. It leaves nine digits.
MOST_LOST = 4e6
IMPRECISE = (
    "The formula loses its digits in floating point here. Use the Python module for these inputs."
)


@dataclass(frozen=True)
class Listing:
    """A program of formulas alone, with the reason for each way in which it gives no load."""

    program: Program
    checks: list[tuple[sp.Basic, str]]
    # Where the least is minus infinity, with leeway at its limits as a regime has.
    unbounded: sp.Basic
    if_unbounded: str
    if_negative: str
    if_nothing: str

    @property
    def lets(self) -> list[Let]:
        return [*self.program.groups, *self.program.constants]

    @property
    def formulas(self) -> list[sp.Basic]:
        """Those that the load rests on."""
        regimes = self.program.regimes
        own = (each for r in regimes for each in (r.applies, r.least.quick, r.least.lost))
        return [*(let.expr for let in self.lets), *own]


def has_listing(derivation: Derivation) -> bool:
    return program_of(derivation).is_formulas


def listing_of(derivation: Derivation, document: Document, language: str) -> Listing:
    """Raises InputError for a result that iterates, which the `language` cannot hold."""
    program, failures = program_of(derivation), failures_of(document.result)
    if not program.is_formulas:
        raise InputError(
            f"{derivation.name} finds its load by iteration, and only a closed form can be written "
            f"as {language}. Use its Python module, or `table` without --formulas."
        )
    checks = (each for each in program.checks if each.condition != sp.true)
    unbounded = DEAD_LOAD if program.has_dead_load else failures.unbounded or failures.nothing
    return Listing(
        program,
        [(check.condition, f"{demand_of(check, program)}.") for check in checks],
        program.beyond_bounds,
        *map(sentence, (unbounded, DEAD_LOAD, failures.nothing)),
    )
