"""Symbols for what the engine names, by its dimension, and never one that is taken."""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import count

import sympy as sp

from yieldline.derivations.errors import InputError
from yieldline.derivations.language.quantities import Dimension, Facts, Quantity
from yieldline.derivations.logic.ranges import Range
from yieldline.derivations.terms.dimensions import dimension

# By the powers of force and of length.
_LETTERS = {
    (0, 0): ("k", "n", "j"),
    (0, 1): ("l", "L", "r"),
    (0, 2): ("A", "S"),
    (1, -2): ("f", "s", "q"),
    (1, 0): ("F", "N"),
    (1, 1): ("M",),
}
_OTHERS = ("B", "E", "K", "Q", "U", "Z", "Term")


class Names:
    """Hands out the symbols of one document. The same formula always gets the same one."""

    def __init__(self, quantities: Iterable[Quantity], taken: Iterable[sp.Symbol] = ()) -> None:
        self._declared = {quantity.plain: quantity for quantity in quantities}
        self._taken = {symbol.name for symbol in (*self._declared, *taken)}
        self._meanings: dict[sp.Symbol, sp.Expr] = {}
        self._given: dict[sp.Expr, sp.Symbol] = {}
        # A user's k_1 and k_2 must not seem to go on in our k_3.
        self._series = {name.split("_")[0] for name in self._taken if re.search(r"_\d+$", name)}

    def dimension(self, expr: sp.Expr) -> Dimension | None:
        while expr.has(*self._meanings):
            expr = expr.xreplace(self._meanings)
        with suppress(InputError):
            return dimension(expr.xreplace(self._declared), "")
        return None

    def numbered(self, meaning: sp.Expr, letters: Iterable[str] = ()) -> sp.Symbol:
        """Such as l_2. The `letters` are tried before those of the dimension."""
        kind = self.dimension(meaning)
        usual = _LETTERS.get((kind.force, kind.length), ()) if kind else ()
        letter = next(
            each for each in (*letters, *usual, *_OTHERS, "Part") if each not in self._series
        )
        return self.first_free(meaning, (f"{letter}_{number}" for number in count(1)))

    def first_free(self, meaning: sp.Expr, names: Iterable[str]) -> sp.Symbol:
        if meaning not in self._given:
            self.adopt(
                sp.Symbol(next(n for n in names if n not in self._taken), real=True), meaning
            )
        return self._given[meaning]

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        """The names of a known dimension, which sets their unit and their place in a product."""
        kinds = {symbol.name: self.dimension(meaning) for meaning, symbol in self._given.items()}
        return tuple(Quantity(n, Facts("", kind, Range())) for n, kind in kinds.items() if kind)

    def stand_in(self, symbol: sp.Symbol, meaning: sp.Expr) -> None:
        """Note a symbol that is not printed, but whose dimension may be asked for."""
        self._meanings[symbol] = meaning

    def adopt(self, symbol: sp.Symbol, meaning: sp.Expr) -> None:
        """Note a name that has been given."""
        self._taken.add(symbol.name)
        self._given[meaning], self._meanings[symbol] = symbol, meaning
