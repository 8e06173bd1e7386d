"""Check a mechanism's printed equations, and report what was found."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import sympy as sp

from yieldline.codegen.notation.mathematics import Text, plain_text
from yieldline.codegen.text.terminal import wrap_lines
from yieldline.derivations.checking.printed import Printed
from yieldline.derivations.checking.verdicts import Finding, judge_printed
from yieldline.derivations.derivation import Derivation, derive
from yieldline.derivations.errors import Faults, InputError
from yieldline.pipeline.derive import derive_named
from yieldline.pipeline.recalling import recalled_derivation
from yieldline.storage.declarations import NamedDeclaration, load_declaration

# The papers' equations for materials belong to no mechanism of the catalogue.
MATERIALS = "materials"
_UNCHECKED = "not checked"


def target_to_check(target: str) -> NamedDeclaration:
    """The declaration behind a target. The materials have none."""
    return NamedDeclaration(target, None) if target == MATERIALS else load_declaration(target)


def records_for(target: str, time_limit: float) -> list[dict[str, Any]]:
    """The verdict on each printed equation of a target, as JSON holds it."""
    return records_of(*findings_for(target, time_limit))


def records_of(name: str, findings: Sequence[tuple[Derivation, Finding]]) -> list[dict[str, Any]]:
    """Findings as JSON holds them."""
    return [{"mechanism": name, **as_record(*pair)} for pair in findings]


def record_of_failure(target: str, error: Exception) -> dict[str, Any]:
    """Stands for all the equations of a target that could not be checked."""
    return {
        "mechanism": target,
        "source": "",
        "label": "",
        "verdict": _UNCHECKED,
        "failure": str(error),
    }


def findings_for(target: str, time_limit: float) -> tuple[str, list[tuple[Derivation, Finding]]]:
    """A target's name, and the finding for each of its printed equations."""
    found = target_to_check(target)
    # The small mechanisms behind the materials are known to finish, and need no process each.
    limit = None if target == MATERIALS else time_limit
    main = partial(recalled_derivation, found, limit)
    return found.name, check_printed(main, printed_for(found), limit)


def printed_in(namespace: Mapping[str, Any]) -> list[Printed]:
    """The printed equations that a user's file defines."""
    values = [
        v
        for each in namespace.values()
        for v in (each if isinstance(each, list | tuple) else [each])
    ]
    return list({id(v): v for v in values if isinstance(v, Printed)}.values())


def printed_for(found: NamedDeclaration) -> list[Printed]:
    """A user's file holds its own. The catalogue keeps them apart from the declarations."""
    if found.namespace is None:
        module = f"yieldline.mechanisms.printed.{found.name}"
        return list(import_module(module).printed) if find_spec(module) else []
    printed = printed_in(found.namespace)
    if not printed:
        raise InputError(
            f"{found.path} holds no equation to check. "
            'Add a list such as printed = [Printed.result("paper", "12", P, formula)].'
        )
    return printed


def check_printed(
    main: Callable[[], Derivation], printed: Sequence[Printed], time_limit: float | None
) -> list[tuple[Derivation, Finding]]:
    """Judge printed equations, each against its derivation.

    `main` gives the derivation for those equations that name no mechanism of their own.
    """
    derivations: dict[int, Derivation] = {}

    def derivation_for(each: Printed) -> Derivation:
        key = id(each.mechanism)
        if key not in derivations and each.mechanism is None:
            derivations[key] = main()
        elif key not in derivations and each.mechanism is not None:
            steps = {other.step for other in printed if other.mechanism is each.mechanism}
            derivations[key] = (
                derive_named(NamedDeclaration(each.label, each.mechanism), time_limit)
                if steps & {"result", "limit"}
                else derive(each.mechanism, each.label, time_limit, minimise=False)
            )
        return derivations[key]

    findings, faults = [], Faults()
    for each in printed:
        # An equation that makes no claim needs no derivation of its own.
        known = next(iter(derivations.values()), None) if each.step == "none" else None
        derivation = known or derivation_for(each)
        with faults:
            findings.append((derivation, judge_printed(derivation, each)))
    faults.raise_any()
    return findings


def as_record(derivation: Derivation, found: Finding) -> dict[str, Any]:
    maths, printed = Text(derivation.notation.everything), found.printed
    holds = found.verdict in ("proved", "agrees")
    given = [f"{maths(symbol)} = {maths(value)}" for symbol, value in printed.given.items()]
    record = {
        "source": printed.source,
        "label": printed.label,
        "verdict": found.verdict,
        "given": ", ".join(given),
        "where": _where(found, maths) if holds and found.where != sp.true else "",
        "remark": found.remark,
        "counter_example": dict(found.counter_example),
        "derived": "" if holds or found.derived is None else maths(found.derived),
        "correction": "" if printed.correction is None else maths(printed.correction),
        "failure": found.failure,
    }
    return {key: value for key, value in record.items() if value}


def _where(found: Finding, maths: Text) -> str:
    limits = maths(found.where)
    if len(limits) < 160 or not found.regimes:
        return limits
    return f"the regime is {' or '.join(map(str, found.regimes))}"


def as_text(results: Mapping[str, list[dict[str, Any]]], width: int) -> str:
    """The verdicts of several targets, for the terminal."""
    lines = []
    for name, records in results.items():
        lines += ["", name, *(line for record in records for line in _lines(record))]
    everything = [record for records in results.values() for record in records]
    counts = Counter(record["verdict"] for record in everything)
    failed = sum("failure" in record for record in everything)
    lines += ["", ", ".join(f"{count} {verdict}" for verdict, count in counts.items()) + "."]
    lines += [f"The check fails for {failed} of them."] if failed else []
    return wrap_lines("\n".join(lines[1:]), width)


def _lines(record: dict[str, Any]) -> list[str]:
    if record["verdict"] == _UNCHECKED:
        return [f"  {_UNCHECKED}: {record['failure']}"]
    verdict = record["verdict"] + " in the copy consulted" * (record["verdict"] == "differs")
    source, label = (plain_text(record.get(key, "")) for key in ("source", "label"))
    head = f"  {source} {label:8} {verdict}"
    head += f" for {record['given']}" if "given" in record else ""
    head += f", where {record['where']}" if "where" in record else ""
    head += f": {plain_text(record['remark'])}" if "remark" in record else ""
    example = ", ".join(f"{k} = {v:.6g}" for k, v in record.get("counter_example", {}).items())
    details = {
        "at": example,
        "derived": record.get("derived"),
        "correction": record.get("correction"),
    }
    details["FAILS"] = record.get("failure")
    return [head, *(f"      {word}: {text}" for word, text in details.items() if text)]
