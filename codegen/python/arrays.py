"""A program as functions of NumPy arrays: its checks, and its regimes."""

import json
import textwrap

import sympy as sp

from yieldline.codegen.program.record import Branch, Formula, Program
from yieldline.codegen.python.iterations import add_search, add_steps
from yieldline.codegen.python.lines import WIDTH, FunctionBody, bracketed_lines, indented
from yieldline.codegen.python.numpy_code import NumpyCode, identifier
from yieldline.codegen.python.reasons import demand_of
from yieldline.derivations.precision.cancellation import GuardedFormula

_NO_LIMIT = {
    False: "The dead load alone does more work than the body can resist.",
    True: "Nothing limits the load.",
}


def limit_lines(program: Program) -> list[str]:
    """The body of a function that yields each check with its words."""
    body = FunctionBody(NumpyCode(program.quantities), program.names)
    for check in (each for each in program.checks if each.condition != sp.true):
        names = [identifier(symbol.name) for symbol in check.symbols]
        words = demand_of(check, program)
        items = [body.fit_on_line(check.condition, 6), json.dumps(words), json.dumps(names)]
        lines = bracketed_lines("yield ", items, "", 4, "()")
        chunks = textwrap.wrap(words, WIDTH - 12, drop_whitespace=False)
        if len(chunks) > 1:
            *first, last = map(json.dumps, chunks)
            lines[2:3] = indented([*first, f"{last},"])
        body.lines += lines
    return body.lines or ["yield from ()"]


class ArrayForm:
    """The body of a function that yields each regime. The helpers that it needs go in `calls`."""

    def __init__(self, program: Program, calls: set[str]) -> None:
        self.program, self.calls = program, calls
        self._body = FunctionBody(NumpyCode(program.quantities, True, calls), program.names)
        self._results = ["_applies", "_load", *(f"_best_{x}" for x in program.variables)]
        # The name of the exact form of each formula that can cancel.
        self.risky: dict[GuardedFormula, str] = {}
        # Names that hold numbers in one place and arrays in another, which mypy must be told.
        self.retyped: dict[str, None] = {}
        # For each regime that is a formula: where it applies, its load and what that loses.
        self.outcomes: list[tuple[sp.Basic, sp.Basic, sp.Basic]] = []
        # The parts that those are written in.
        self.assigned = self._body.assigned
        self._add_shared_work()
        for regime in program.regimes:
            self._add_regime(regime)
        if program.unbounded != sp.false:
            self._add_unbounded()
        self.lines = self._body.lines

    def _add_shared_work(self) -> None:
        program, body = self.program, self._body
        for let in program.groups:
            body.assign(identifier(let.symbol.name), let.expr)
        closed = [regime for regime in program.regimes if regime.is_formula]
        used = [each for regime in closed for each in (regime.applies, regime.least.quick)]
        optima = [formula.usual for regime in closed for formula in regime.optimum.values()]
        inputs = {sp.Symbol(each.name, real=True) for each in program.inputs}
        body.name_angle_functions([program.unbounded, *used, *optima], inputs)
        for let in program.constants:
            body.assign(identifier(let.symbol.name), let.expr)
        body.name_repeats(used)

    def _add_regime(self, regime: Branch) -> None:
        body = self._body
        body.lines += [""] * bool(body.lines) + [f"# Regime {regime.number}"]
        if regime.own_steps and not regime.search:
            body.lines += self._stepped_lines(regime)
            return
        body.assign("_applies", regime.applies)
        if regime.search:
            body.forget_parts()
            add_search(body, regime, self.program)
            self.retyped |= {identifier(x.name): None for x in regime.search.box}
            self.retyped |= {"_faces": None} if regime.search.slopes else {}
            if regime.least.lost != 0:
                with body.nested():
                    body.name_repeats([regime.least.lost])
                    self._add_guard("_load", regime.least, "np.isfinite(_load)")
            add_steps(body, regime.steps, self.program.names)
        else:
            with body.nested():
                self._assign_guarded("_load", regime.least)
            lost = self.assigned["_lost"] if regime.least.lost != 0 else sp.S.Zero
            self.outcomes.append((self.assigned["_applies"], self.assigned["_load"], lost))
        self._add_optimum(regime)
        body.lines += bracketed_lines("yield ", self._results, "", 4, "()")

    def _assign_guarded(self, name: str, formula: Formula) -> None:
        if formula.lost != 0:
            self._body.name_repeats([formula.quick, formula.lost])
        self._body.assign(name, formula.quick)
        if formula.lost != 0:
            self._add_guard(name, formula, "_applies")

    def _add_guard(self, name: str, formula: Formula, wanted: str) -> None:
        """Have the wanted rows worked out again where the formula loses its digits."""
        body = self._body
        body.assign("_lost", formula.lost)
        self.retyped["_lost"] = None
        exact = self.risky.setdefault(formula, f"_exact_{len(self.risky) + 1}")
        passed = [name, "_lost", wanted, exact, *(identifier(s.name) for s in formula.inputs)]
        # The optimum stands under an `if`.
        indent = 4 if name == "_load" else body.indent
        body.lines += bracketed_lines(f"{name} = _reworked", passed, "", indent, "()")

    def _add_optimum(self, regime: Branch) -> None:
        """`load` has no use for it, so what takes work is done only on request."""
        body, formulas = self._body, {f"_best_{x}": each for x, each in regime.optimum.items()}
        costly = {name: f for name, f in formulas.items() if f.usual.free_symbols - {f.usual}}
        self.retyped |= dict.fromkeys(formulas)
        start = len(body.lines)
        with body.nested():
            for name, formula in costly.items():
                self._assign_guarded(name, formula)
        if costly:
            body.lines[start:] = ["if _with_optimum:", *indented(body.lines[start:])]
        for name, formula in formulas.items():
            if name not in costly:
                body.assign(name, formula.usual)

    def _stepped_lines(self, regime: Branch) -> list[str]:
        """A function of its own, so that the steps of different regimes can share their names."""
        program, name = self.program, f"_regime_{regime.number}"
        body = FunctionBody(NumpyCode(program.quantities, True, self.calls), program.names, 8)
        early, late = regime.clauses()
        if early:
            body.assign("_applies", sp.And(*early))
            body.lines += ["if not np.any(_applies):", "    return False, np.nan"]
        add_steps(body, regime.steps, program.names)
        if late or not early:
            body.assign("_applies", sp.And(*[sp.Symbol("_applies")] * bool(early), *late))
        body.assign("_load", regime.least.usual)
        for x, formula in regime.optimum.items():
            body.assign(f"_best_{x}", formula.usual)
        body.lines += bracketed_lines("return ", self._results, "", 8, "()")
        return [f"def {name}() -> tuple[Any, ...]:", *indented(body.lines), "", f"yield {name}()"]

    def _add_unbounded(self) -> None:
        body = self._body
        body.lines += ["", f"# {_NO_LIMIT[self.program.is_greatest]}"]
        if self.program.is_closed:
            body.lines += [
                "# No regime applies there, so this can wait for the second pass.",
                "if _at_most is np.less_equal:",
                "    return",
            ]
        body.lines.append(f"yield {body.fit_on_line(self.program.beyond_bounds, 15)}, -np.inf")
