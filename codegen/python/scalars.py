"""A program as functions of single numbers: the plain formulas, and the checks around them.

These lines are laid out for a reader, so the module keeps formatters away from them.
"""

from collections.abc import Iterable
from itertools import accumulate

import sympy as sp

from yieldline.codegen.notation.mathematics import plain_text
from yieldline.codegen.program.record import Branch, Formula, Program, lets_for
from yieldline.codegen.python.lines import WIDTH, indented
from yieldline.codegen.python.numpy_code import identifier
from yieldline.codegen.python.scalar_code import ScalarCode
from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.minimiser.steps import Let, Root

# Where rounding is magnified more, a number goes the way of arrays, so that the two agree.
_MOST_LOST = 50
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
            inside = [*self._steps(regime, indent), *self._under(late, value, indent)]
            lines += ["", *_comment(plain_text(title), 4), *self._under(early, inside, 4)]
        return [*lines, "", f"return {load}"]

    def least(self) -> list[str]:
        """The body of a function that checks the inputs, and the rounding of the formulas."""
        program = self.program
        clauses = (c for check in program.checks for c in sp.And.make_args(check.condition))
        tests = [self.code.clause(each) for each in sorted(clauses, key=str) if each != sp.true]
        lines = _statement("if not (", " and ".join(tests), "):", 4) if tests else []
        lines += ["    return _math.nan"] * bool(tests)
        inputs = (identifier(each.name) for each in program.inputs if not each.cancels)
        lines += _statement("_loads = _formulas(", ", ".join(inputs), ")", 4)
        for regime in (each for each in program.regimes if each.least.lost != 0):
            lost = regime.least.lost
            inside = self._lets(program.shared_for([lost]), 8)
            inside += _assignment("_lost", self.code.whole(lost), 8)
            inside += [f"if not _lost <= {_MOST_LOST}:", "    return _math.nan"]
            lines += [f"if {regime.number} in _loads:", *indented(inside)]
        return [*lines, "return _least_of(_loads)"]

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

    def _under(self, clauses: list[sp.Basic], inside: list[str], indent: int) -> list[str]:
        """The lines under an `if`. Too long a condition gets a line for each clause."""
        if not clauses:
            return inside
        whole = f"if {self.code(sp.And(*clauses))}:"
        if len(whole) + indent <= WIDTH:
            return [whole, *indented(inside)]
        first, *others = map(self.code.clause, self.code.ordered(sp.Tuple(*clauses)))
        texts = (first, *(f"and {text}" for text in others))
        rows = [row for text in texts for row in _rows(text, indent + 4, "    ")]
        return ["if (", *indented(rows), "):", *indented(inside)]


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
