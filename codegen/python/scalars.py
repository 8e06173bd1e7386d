"""A program as functions of single numbers: the plain formulas, and the checks around them.

These lines are laid out for a reader, so the module keeps formatters away from them.
"""

from collections.abc import Iterable
from itertools import accumulate

import sympy as sp

from yieldline.codegen.notation.mathematics import plain_text
from yieldline.codegen.program.record import Branch, Formula, Program, lets_for
from yieldline.codegen.python.arrays import ArrayForm
from yieldline.codegen.python.lines import WIDTH, indented
from yieldline.codegen.python.numpy_code import identifier
from yieldline.codegen.python.scalar_code import FloatCode, ScalarCode
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.minimiser.steps import Let, Root

# Where rounding is magnified more, a number goes the way of arrays, so that the two agree.
_MOST_LOST = 50.0
# How tightly each operator binds.
_BINDING = {
    word: rank
    for rank, words in enumerate(["if else", "or", "and", "< <= > >= == !=", "+ -", "/", "*"])
    for word in words.split()
}


class ScalarForm:
    """Prints one program. The helpers that it needs are noted in `calls`."""

    def __init__(self, program: Program, calls: set[str]) -> None:
        self.program = program
        self.code = ScalarCode(program.quantities, program.names, calls)
        self._quick = FloatCode(program.quantities, program.names, calls)
        # What stands only in a comment needs no helper.
        self._remark = ScalarCode(program.quantities, program.names, set())

    @property
    def unknowns(self) -> list[str]:
        """What is found by iteration. The plain formulas take it as given."""
        regimes = self.program.regimes
        searched = (x for each in regimes if each.search for x in each.search.box)
        roots = (root.symbol for each in regimes for root in of_kind(each.steps, Root))
        return list(dict.fromkeys(identifier(x.name) for x in (*searched, *roots)))

    def formulas(self) -> list[str]:
        """The body of a function that gives the load in each regime that applies."""
        program, load = self.program, identifier(self.program.load)
        used = [e for r in program.regimes for e in (r.applies, r.least.quick)]
        used += [step.expr for r in program.regimes for step in of_kind(r.own_steps, Let)]
        lines = [*self._lets(program.shared_for(used), 4), f"{load}: dict[int, float] = {{}}"]
        for regime in program.regimes:
            title = f"Regime {regime.number}" + f" ({'; '.join(regime.names)})" * bool(regime.names)
            early, late = regime.clauses()
            # Regimes may give one name to different things, so those that iterate go one at a time.
            early += [sp.Eq(sp.Symbol("_regime"), regime.number)] * bool(self.unknowns)
            indent = 4 + 4 * bool(early)
            value = self._load(f"{load}[{regime.number}]", regime.least, indent + 4 * bool(late))
            inside = [*self._steps(regime, indent), *_under(self.code, late, value, indent)]
            lines += ["", *_comment(plain_text(title), 4), *_under(self.code, early, inside, 4)]
        return [*lines, "", f"return {load}"]

    def least(self, arrays: ArrayForm) -> list[str]:
        """The body of a function that checks the inputs, and gives the least of the formulas."""
        program = self.program
        clauses = (c for check in program.checks for c in sp.And.make_args(check.condition))
        tests = [each for each in sorted(clauses, key=str) if each != sp.true]
        if any(lost != 0 for _, _, lost in arrays.outcomes):
            return self._guarded_least(tests, arrays)
        inputs = ", ".join(identifier(each.name) for each in program.inputs if not each.cancels)
        loads = _statement("_loads = _formulas(", inputs, ")", 4)
        self.code.calls.add("_least_of")
        return [*self._refusal(tests), *loads, "return _least_of(_loads)"]

    def _refusal(self, tests: list[sp.Basic]) -> list[str]:
        text = " and ".join(map(self._quick.clause, tests))
        return [*_statement("if not (", text, "):", 4), "    return _math.nan"] if tests else []

    def _guarded_least(self, tests: list[sp.Basic], arrays: ArrayForm) -> list[str]:
        """A bound on rounding repeats most of its formula, so both are in the arrays' parts."""
        parts, code = arrays.assigned, self._quick

        def parts_for(exprs: list[sp.Basic], known: set[str], indent: int) -> list[str]:
            needed = _names(*exprs) - known
            for name in reversed(parts):
                needed |= _names(parts[name]) - known if name in needed else set()
            known |= needed
            texts = ((name, code.whole(parts[name])) for name in parts if name in needed)
            return [line for name, text in texts for line in _assignment(name, text, indent)]

        angles = {e: sp.Symbol(n) for n, e in parts.items() if n[:4] in ("sin_", "cos_", "tan_")}
        tests = [test.xreplace(angles) for test in tests]
        known: set[str] = set()
        lines = [*parts_for(tests, known, 4), *self._refusal(tests), "_least = _math.inf"]
        for number, (applies, load, lost) in enumerate(arrays.outcomes, 1):
            lines += ["", f"# Regime {number}", *parts_for([applies], known, 4)]
            clauses = [each for each in sp.And.make_args(applies) if each != sp.true]
            indent = 8 if clauses else 4
            inside = parts_for([load, lost], set(known), indent)
            if lost != 0:
                inside += _assignment("_lost", code.whole(lost), indent)
                inside += [f"if not _lost <= {_MOST_LOST}:", "    return _math.nan"]
            inside += _assignment("_load", code.whole(load), indent)
            inside += ["_least = _load if _load < _least else _least"]
            lines += _under(code, clauses, inside, 4)
        return [*lines, "", "return _least"]

    def _lets(self, lets: Iterable[Let], indent: int) -> list[str]:
        pairs = ((identifier(let.symbol.name), self.code.whole(let.expr)) for let in lets)
        return [line for name, text in pairs for line in _assignment(name, text, indent)]

    def _steps(self, regime: Branch, indent: int) -> list[str]:
        lines = []
        for root in of_kind(regime.own_steps, Root):
            equation = f"{self._remark(root.expr)} == {self._remark(root.target)}"
            lines += _comment(f"{identifier(root.symbol.name)} is such that {equation}", indent)
        used = [regime.applies, regime.least.quick]
        return lines + self._lets(lets_for(used, of_kind(regime.own_steps, Let)), indent)

    def _load(self, target: str, least: Formula, indent: int) -> list[str]:
        sense = -1 if self.program.is_greatest else 1
        lines = _assignment(target, self.code.whole(sense * least.quick), indent)
        if least.quick == least.usual:
            return lines
        usual = self._remark(sense * least.usual)
        return ["# Rewritten against rounding, from:", *_comment(usual, indent), *lines]


def _under(code: ScalarCode, clauses: list[sp.Basic], inside: list[str], indent: int) -> list[str]:
    """The lines under an `if`. Too long a condition gets a line for each clause."""
    if not clauses:
        return inside
    whole = f"if {code(sp.And(*clauses))}:"
    if len(whole) + indent <= WIDTH:
        return [whole, *indented(inside)]
    first, *others = map(code.clause, code.ordered(sp.Tuple(*clauses)))
    texts = (first, *(f"and {text}" for text in others))
    rows = [row for text in texts for row in _rows(text, indent + 4, "    ")]
    return ["if (", *indented(rows), "):", *indented(inside)]


def _names(*exprs: sp.Basic) -> set[str]:
    return {identifier(symbol.name) for expr in exprs for symbol in expr.free_symbols}


def _rows(text: str, indent: int, hanging: str = "") -> list[str]:
    """Break before an operator, in as few brackets as leaves the row a third full."""
    words = text.split(" ")
    rows: list[str] = []
    depths = list(accumulate(word.count("(") - word.count(")") for word in words))
    start = 0
    while True:
        lead = hanging if rows else ""
        lengths = accumulate(len(word) + 1 for word in words[start:])
        room = WIDTH - indent - len(lead) + 1
        fitting = {end: used for end, used in enumerate(lengths, start + 1) if used <= room}
        if len(words) in fitting or len(words) == start + 1:
            return [*rows, lead + " ".join(words[start:])]
        end = min(
            fitting,
            key=lambda n: (
                words[n] not in _BINDING,
                fitting[n] < room / 3,
                depths[n - 1],
                _BINDING.get(words[n], 0),
                -n,
            ),
            default=start + 1,
        )
        rows.append(lead + " ".join(words[start:end]))
        start = end


def _comment(text: str, indent: int) -> list[str]:
    return [f"# {row}" for row in _rows(text, indent + 2)]


def _statement(start: str, text: str, end: str, indent: int) -> list[str]:
    """`start` opens a bracket, and `end` closes it."""
    if indent + len(start + text + end) <= WIDTH:
        return [start + text + end]
    return [start, *indented(_rows(text, indent + 4)), end]


def _assignment(name: str, text: str, indent: int) -> list[str]:
    line = f"{name} = {text}"
    return [line] if indent + len(line) <= WIDTH else _statement(f"{name} = (", text, ")", indent)
