"""A worked example: symbol = formula = numbers put in = result."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import sympy as sp

from yieldline.codegen.brevity.record import Brief, Summary, equals
from yieldline.codegen.document.record import Document
from yieldline.codegen.document.units import UnitOf
from yieldline.codegen.latex.breaking import pack_rows, shorten_terms, widest_term
from yieldline.codegen.latex.setter import Setter
from yieldline.codegen.latex.widths import width
from yieldline.codegen.notation.latex import Latex, NumbersPutIn, number
from yieldline.derivations.algebra.numeric import on_arrays
from yieldline.derivations.derivation import Derivation
from yieldline.derivations.minimiser.result import Regime, applies, regime_at
from yieldline.derivations.minimiser.steps import Let, constants
from yieldline.derivations.terms.notation import definition_of


@dataclass(frozen=True)
class Request:
    """Valid inputs by name, all of them. `units` gives those of a consistent set."""

    inputs: Mapping[str, float]
    units: UnitOf | None = None
    # The load in another unit as well: how many of that make one, and its LaTeX.
    also: tuple[float, str] | None = None
    # By an input's name, the user's own way to write its unit: N/mm² for MPa.
    spellings: Mapping[str, str] = field(default_factory=dict)
    # Turns a unit into LaTeX.
    typeset: Callable[[str], str] = str


class Example:
    """Each method sets one step. They are to be called in the order of the calculation."""

    def __init__(
        self,
        derivation: Derivation,
        document: Document,
        request: Request,
        setter: Setter,
        units: Mapping[str, str],
    ) -> None:
        self._d, self._request, self._setter, self._units = derivation, request, setter, units
        self._summary = document.result.summary
        self._quantities = {quantity.plain: quantity for quantity in setter.known}
        inputs = {q.plain: np.float64(request.inputs[q.name]) for q in derivation.inputs}
        groups = derivation.minimum.problem.groups
        self._values = {**inputs, **{g: on_arrays(e, inputs) for g, e in groups.items()}}
        found = derivation.at(inputs)
        self.case = document.result.cases[int(found.regime)]
        self.rivals = list(self._rivals())
        self._values = {**self._at(self.case.number - 1)[2], **found.optimum}
        self._values[derivation.notation.load.plain] = found.value
        self._brief = self._whole_brief()
        for each in self._summary.definitions_for(*self._formulas()):
            self._values[each.lhs] = on_arrays(each.rhs, self._values, known_real=True)
        self._exact, self._count = {*inputs}, 0
        self._done: set[sp.Symbol] = set()
        angles = {q.name for q in setter.known if q.facts.is_angle}
        self._numbers = NumbersPutIn(setter.known, self._written, angles)

    def _whole_brief(self) -> Brief:
        """The regime in brief, with the plain formulas for whatever that leaves unsaid."""
        brief, regime = self.case.brief, self.case.regime
        said = {
            x: each
            for each in (*brief.optimum, *self._summary.common)
            for x in each.lhs.free_symbols
        }
        optimum = (said.get(x, equals(x, value)) for x, value in regime.optimum.items())
        is_unsaid = brief.is_otherwise or (brief.twin and brief.twin.has_its_limits)
        condition = regime.condition if is_unsaid else brief.condition
        steps = (*constants(regime.steps), *brief.steps) if brief.steps else regime.steps
        load = self._d.notation.load.plain
        is_special = any(on_arrays(when, self._values) for when, _ in brief.exceptions)
        value = self.case.value if is_special else brief.load.rhs
        return replace(
            brief, condition=condition, steps=steps, optimum=(*optimum,), load=equals(load, value)
        )

    def _formulas(self) -> list[sp.Basic]:
        brief = self._brief
        return [brief.condition, brief.load, *brief.optimum, *(step.expr for step in brief.steps)]

    def _with_names(self, pairs: Iterable[tuple[sp.Expr, sp.Expr | None]], *later: sp.Basic) -> str:
        """Each formula worked out, after the names that it needs. Then those that `later` needs."""
        chains = []
        for symbol, formula in (*pairs, (None, sp.Tuple(*later))):
            for each in self._summary.definitions_for(*filter(lambda e: e is not None, [formula])):
                chains += [each.args] * (each.lhs not in self._done)
                self._done.add(each.lhs)
            chains += [(symbol, formula)] * (symbol is not None)
        return self._worked(chains) if chains else ""

    def _at(self, index: int) -> tuple[np.ndarray, object, Mapping[sp.Symbol, np.ndarray]]:
        return regime_at(self._d.minimum.regimes[index], self._values)

    def _rivals(self) -> Iterator[tuple[int, str]]:
        """Where regimes overlap: the number and the load of each other one that applies."""
        overlap = self._d.kind != "closed form" or self._summary.least is not None
        for index, regime in enumerate(self._d.regimes if overlap else ()):
            value, _, known = self._at(index)
            is_other = index + 1 != self.case.number and np.isfinite(value)
            if is_other and applies(_own_limits(regime, self._summary), known, 0):
                load = self._d.formulation.sense * float(value)
                yield index + 1, self._result(self._d.notation.load.plain, load)

    @property
    def given(self) -> list[str]:
        return [self.stated(quantity.plain) for quantity in self._d.inputs]

    def stated(self, symbol: sp.Symbol) -> str:
        result = self._result(
            symbol, float(self._values[symbol]), 6 if symbol in self._exact else 4
        )
        return f"{self._setter.maths(symbol)} = {result}"

    def definitions(self) -> str:
        """The groups and the steps that the regime uses. Empty if it uses none."""
        regime = self.case.regime
        own = (*self._formulas(), *self._summary.definitions_for(*self._formulas()))
        used = set(sp.Tuple(*regime.exprs, *own).free_symbols)
        for group in reversed(self._d.notation.groups):
            used |= definition_of(group).free_symbols if group.plain in used else set()
        pairs = [(g.plain, definition_of(g)) for g in self._d.notation.groups if g.plain in used]
        pairs += [(s.symbol, s.expr if isinstance(s, Let) else None) for s in self._brief.steps]
        condition = self._brief.condition
        return self._with_names([*pairs, *self._variables(condition.free_symbols)], condition)

    def reasons(self) -> str:
        """The regime's limits with their numbers. Of alternatives, one that holds is enough."""
        rows = {}
        for limit in self._holding(self._brief.condition):
            sides = (float(on_arrays(side, self._values, known_real=True)) for side in limit.args)
            left, right = (number(side, 4) for side in sides)
            relation = Latex.relations[limit.rel_op]
            pieces = self._setter.maths.terms(limit.lhs)
            first, *rest = self._setter.maths.terms(limit.rhs)
            pieces += [f"{relation} {first}", *rest]
            pieces[-1] += r"\colon"
            numbers = rf"\quad {left} {relation} {right}"
            fits = max(map(width, pieces)) < self._setter.room - 4 and not limit.has(sp.Piecewise)
            rows[self._key()] = pack_rows([*pieces * fits, numbers], self._setter.room - 1)
        return self._setter.display(rows, ".") if rows else ""

    def _holding(self, condition: sp.Basic) -> Iterator[sp.Basic]:
        if isinstance(condition, sp.And | sp.Or):
            parts = self._setter.maths.ordered(condition)
            parts = [part for part in parts if applies(part, self._values, 1e-9)]
            for part in parts if isinstance(condition, sp.And) else parts[:1]:
                yield from self._holding(part)
        elif condition != sp.true:
            yield condition

    def optimum(self) -> str:
        return self._with_names(self._variables(self._brief.variables))

    def _variables(self, wanted: Collection[sp.Symbol]) -> list[tuple[sp.Expr, sp.Expr | None]]:
        """Those of them that have not been worked out yet, each with its formula."""
        self._done |= {step.symbol for step in self._brief.steps}
        pairs = []
        for left, right in (each.args for each in self._brief.optimum):
            if left in self._done or not left.has(*wanted):
                continue
            self._done.add(left)
            pairs.append((left, None if left == right else right))
            if not left.is_Symbol:
                self._values[left] = on_arrays(left, self._values)
                pairs.append((left.args[0], None))
        return pairs

    def load(self) -> str:
        return self._with_names([self._brief.load.args])

    def _worked(self, pairs: Sequence[tuple[sp.Symbol, sp.Expr | None]]) -> str:
        rows: dict[str, list[str]] = {}
        for symbol, formula in pairs:
            self._add_chain(symbol, formula, rows)
        return self._setter.display(rows, ".")

    def _add_chain(
        self, symbol: sp.Symbol, formula: sp.Expr | None, rows: dict[str, list[str]]
    ) -> None:
        """Parts too long for a line come first, each in a chain of its own."""
        maths, room = self._setter.maths, self._setter.room - 1

        def name(part: sp.Expr) -> sp.Symbol:
            named = self._setter.name(part)
            if named not in self._values:
                self._values[named] = on_arrays(part, self._values, known_real=True)
                self._add_chain(named, part, rows)
            return named

        def widest(expr: sp.Expr) -> float:
            return max(widest_term(each, expr) for each in (maths, self._numbers))

        links = []
        if formula is not None:
            formula = self._chosen(formula)
            formula = shorten_terms(formula, room - width(maths(symbol)) - 3, widest, name)
            is_bare = formula.is_Atom or not formula.free_symbols
            count = 0 if formula.is_Integer else 1 if is_bare else 2
            is_angle = symbol in self._quantities and self._quantities[symbol].facts.is_angle
            numbers = self._numbers.in_degrees(formula) if is_angle else self._numbers
            links = [each.terms(formula) for each in (maths, numbers)[:count]]
        links.append([self._result(symbol, float(self._values[symbol]))])
        if symbol == self._d.notation.load.plain and self._request.also:
            scale, unit = self._request.also
            links.append([rf"{number(scale * float(self._values[symbol]), 4)}\ {unit}"])
        links = [link for n, link in enumerate(links) if link not in links[n + 1 :]]
        pieces = [[f"= {first}", *rest] for first, *rest in links]
        whole = [" ".join(link) for link in pieces]
        # A link stays whole if it can. Further rows start under the first equals sign.
        parts = [
            p
            for w, link in zip(whole, pieces, strict=True)
            for p in ([w] if width(w) < room - 4 else link)
        ]
        parts[0] = f"{maths(symbol)} {parts[0]}"
        rows[self._key()] = pack_rows(parts, room, rf"\hphantom{{{maths(symbol)}}}")

    def _chosen(self, formula: sp.Expr) -> sp.Expr:
        """With each choice made."""
        return formula.replace(
            lambda node: isinstance(node, sp.Piecewise),
            lambda node: next(e for e, when in node.args if on_arrays(when, self._values)),
        )

    def _written(self, name: str) -> tuple[float, int]:
        """A symbol's value, and how many digits of it to show."""
        symbol = next((each for each in self._values if each.is_Symbol and each.name == name), None)
        if symbol is None:
            # It stands in for a part that is being measured.
            return 1 / 3, 5
        return float(self._values[symbol]), 6 if symbol in self._exact else 5

    def _result(self, symbol: sp.Symbol, value: float, digits: int = 4) -> str:
        quantity = self._quantities.get(symbol)
        if quantity is None:
            return number(value, 5)
        if quantity.facts.is_angle:
            return rf"{number(np.degrees(value), 4)}^\circ"
        return number(value, digits + (not quantity.facts.meaning)) + self._units.get(
            quantity.name, ""
        )

    def _key(self) -> str:
        self._count += 1
        return f"example-{self._count}"


def _own_limits(regime: Regime, summary: Summary) -> sp.Basic:
    return (
        regime.condition
        if summary.least is None or regime.unrivalled is None
        else regime.unrivalled
    )
