"""The texts of a listing's formulas, for the template of a language with braces."""

from dataclasses import dataclass

import sympy as sp

from yieldline.codegen.export.infix import InfixCode, repeated_in
from yieldline.codegen.export.listing import Listing
from yieldline.codegen.program.record import lets_for


@dataclass(frozen=True)
class RegimeCode:
    number: int
    applies: str
    least: str
    # Empty if nothing can cancel.
    lost: str
    # By the declared names of the variables that it has.
    optimum: dict[str, str]


@dataclass(frozen=True)
class BodyCode:
    checks: list[tuple[str, str]]
    # Each name with its value, in an order in which they can be worked out.
    lets: list[tuple[str, str]]
    regimes: list[RegimeCode]
    unbounded: str
    # The helpers that all these need.
    calls: set[str]


def body_code(listing: Listing, language: type[InfixCode]) -> BodyCode:
    program = listing.program
    plain = language(program.quantities)
    code = language(program.quantities, True, repeated_in(listing.formulas))
    optima = [each.quick for regime in program.regimes for each in regime.optimum.values()]
    loads = listing.formulas[len(listing.lets) :]
    for let in lets_for([*loads, *optima, listing.unbounded], listing.lets):
        # After the parts that it holds.
        text = code(let.expr)
        code.parts[code(let.symbol)] = text
    regimes = [
        RegimeCode(
            each.number,
            code(each.applies),
            code(each.least.quick),
            code(each.least.lost) if each.least.lost != 0 else "",
            {x.name: plain(f.quick) for x, f in each.optimum.items() if f.quick is not sp.nan},
        )
        for each in program.regimes
    ]
    unbounded = code(listing.unbounded) if listing.unbounded != sp.false else ""
    checks = [(plain(condition), reason) for condition, reason in listing.checks]
    return BodyCode(checks, [*code.parts.items()], regimes, unbounded, code.calls | plain.calls)
