"""Solve equations one unknown at a time, each from an equation that is linear in it.

Values that nearly solve them say which factor of an equation is meant, and which divisor is safe.
"""

from collections.abc import Mapping, Sequence

import numpy as np
import sympy as sp

from yieldline.derivations.algebra.factoring import lowest_terms
from yieldline.derivations.algebra.numeric import on_arrays
from yieldline.derivations.algebra.ring import Poly, Ring

_MOST_TERMS = 400


class TangledError(Exception):
    """The equations have no solution of this kind."""


class Elimination:
    """`tiers` lists the unknowns: those of an earlier one are solved for first."""

    def __init__(
        self,
        equations: Sequence[sp.Expr],
        tiers: Sequence[Sequence[sp.Symbol]],
        values: Mapping[sp.Symbol, float],
        sizes: Mapping[sp.Symbol, float],
    ) -> None:
        unknowns = [symbol for tier in tiers for symbol in tier]
        self.ring = ring = Ring(*map(sp.sympify, equations), *unknowns)
        indices = {symbol: ring.meanings.index(symbol) for symbol in unknowns}
        self._tier = {indices[s]: number for number, tier in enumerate(tiers) for s in tier}
        self.values = np.array([float(on_arrays(each, values)) for each in ring.meanings])
        self._sizes = np.abs(self.values) + [sizes.get(each, 0) for each in ring.meanings]
        # In order: the index of an unknown, and the top and the bottom of its value.
        self.steps: list[tuple[int, Poly, Poly]] = []
        tops = {str(top): top for top, _ in ring.quotients[: len(equations)] if top != 0}
        left = [*map(self._meant, tops.values())]
        while left:
            self.steps.append(step := self._next(left))
            left = [e for each in left if (e := self._substituted(each, *step)) != 0]
        solved = {index for index, _, _ in self.steps}
        self.free = [symbol for symbol in unknowns if indices[symbol] not in solved]

    def _unknowns_in(self, poly: Poly) -> list[int]:
        return [index for index in self.ring.present(poly) if index in self._tier]

    def _nearness(self, poly: Poly) -> float:
        """Its value over that of its terms, with each generator at its usual size."""
        used, most = self.ring.present(poly), max(map(abs, poly.coeffs()))
        powers = np.array([[int(each[index]) for index in used] for each in poly.monoms()])
        numbers = np.array([float(number / most) for number in poly.coeffs()])
        here, usual = (
            numbers * (at[used] ** powers).prod(axis=1) for at in (self.values, self._sizes)
        )
        return float(abs(here.sum()) / (np.abs(usual).sum() + 1e-300))

    def _meant(self, poly: Poly) -> Poly:
        factors = [factor for factor, _ in poly.factor()[1] if self._unknowns_in(factor)]
        if not factors or len(poly) > _MOST_TERMS:
            raise TangledError
        return min(factors, key=self._nearness) if factors[1:] else factors[0]

    def _next(self, equations: list[Poly]) -> tuple[int, Poly, Poly]:
        """First an equation in the last tier alone, which ties the others less."""
        options = []
        for number, equation in enumerate(equations):
            degrees, held = equation.degrees(), self._unknowns_in(equation)
            tier = min(self._tier[index] for index in held)
            for index in (i for i in held if degrees[i] == 1 and self._tier[i] == tier):
                rate = equation.derivative(index)
                is_plain = tier == max(self._tier.values()) and len(equation) <= 6
                cost = (not is_plain, tier, bool(self._unknowns_in(rate)), len(rate), len(equation))
                options.append((cost, number, -index, rate))
        options.sort(key=lambda option: option[:3])
        for least in (0.02, 1e-6):
            for _, number, index, rate in options:
                if self._nearness(rate) > least:
                    return -index, rate * self.ring.gens[-index] - equations[number], rate
        raise TangledError

    def _substituted(self, poly: Poly, index: int, top: Poly, bottom: Poly) -> Poly:
        if poly.degrees()[index] <= 0:
            return poly
        parts = self.ring.coefficients(poly, index)
        terms = (part * top**n * bottom ** (len(parts) - 1 - n) for n, part in enumerate(parts))
        found = self.ring.reduce(sum(terms))
        return found if found == 0 else self._meant(found)

    def formulas(self, wanted: Sequence[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
        """Those of the last tier that are not free, in terms of those that are."""
        known: dict[sp.Symbol, sp.Expr] = {}
        for index, top, bottom in reversed(self.steps):
            if (symbol := self.ring.meanings[index]) in wanted:
                quotient = self.ring.express(top) / self.ring.express(bottom)
                known[symbol] = lowest_terms(sp.sympify(quotient.xreplace(known)))
        return known
