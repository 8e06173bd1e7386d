"""What the comparison with printed equations found, as a reader is shown it."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from yieldline.codegen.latex.setter import Setter
from yieldline.codegen.notation.latex import number
from yieldline.codegen.notation.mathematics import superscript
from yieldline.derivations.checking.printed import Printed
from yieldline.derivations.checking.verdicts import Finding
from yieldline.derivations.derivation import Derivation

Findings = Sequence[tuple[Derivation, Finding]]


@dataclass(frozen=True)
class Entry:
    """One printed equation. The last three are set only if it differs."""

    source: str
    label: str
    verdict: str
    remark: str
    given: list[str]
    regimes: tuple[int, ...]
    printed: sp.Basic | None = None
    derived: sp.Basic | None = None
    counter_example: tuple[str, ...] = ()


def citation(key: str) -> str:
    """jensen1977 as Jensen (1977)."""
    match = re.fullmatch(r"([^\W\d_]+)(\d{4}[a-z]?)", key)
    return f"{match[1][0].upper()}{match[1][1:]} ({match[2]})" if match else key


def short_source(source: str, references: Mapping[str, str]) -> tuple[str, list[str]]:
    """A source as a citation, if it begins with a known work, and the keys of what it cites."""
    for key, work in references.items():
        if source.startswith(work):
            return citation(key) + source.removeprefix(work), [key]
    return source, []


def entries(findings: Findings, main: Derivation | None, setter: Setter) -> list[Entry]:
    """What is shown of each printed equation."""
    maths, found = setter.maths, []
    for derivation, finding in findings:
        printed = finding.printed
        given = [f"{maths(symbol)} = {maths(value)}" for symbol, value in printed.given.items()]
        # A regime's number means something only in the section's own derivation.
        is_partial = derivation is main and len(finding.regimes) < len(derivation.regimes)
        regimes = finding.regimes if is_partial else ()
        remark = re.sub(r"(?<=gives |ation )-(?=\d)", "−", finding.remark)
        remark = re.sub(r"(?<=\d)e([-+]\d+)", lambda m: f" × 10{superscript(int(m[1]))}", remark)
        own = (citation(printed.source), printed.label, finding.verdict, remark, given, regimes)
        if finding.verdict != "differs":
            found.append(Entry(*own))
            continue
        angles = {q.name for q in derivation.notation.everything if q.facts.is_angle}
        example = tuple(
            f"{maths.symbol(name)} = "
            + (rf"{number(math.degrees(value), 4)}^\circ" if name in angles else number(value, 4))
            for name, value in finding.counter_example.items()
        )
        right = (
            finding.derived if printed.correction is None else _stated(printed, printed.correction)
        )
        found.append(Entry(*own, _stated(printed, printed.claim), right, example))
    return found


def _stated(printed: Printed, claim: sp.Basic) -> sp.Basic:
    if printed.step == "limit":
        return claim
    left = sp.Symbol("W") if printed.step == "work" else printed.subject
    return sp.Eq(left, claim, evaluate=False)
