"""An equation as a paper prints it, and the step of the derivation that it claims to be."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, TypedDict, Unpack

import sympy as sp

from yieldline.derivations.algebra.reading import exact, exact_inequality
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.mechanism import Declaration


class Options(TypedDict, total=False):
    """`given` fixes symbols as the paper does. `within` is the paper's rounding.

    `where` is the range that the paper claims: the equation must then hold in all of it.
    `mechanism` is the one that the equation is about, if not the one being checked.
    `correction` records a known difference: what should stand for the formula or inequality.
    """

    given: Mapping[sp.Symbol, Any]
    where: Any
    within: Any
    correction: Any
    mechanism: Declaration


@dataclass(frozen=True)
class Printed:
    """Make one with `result`, `equation`, `work`, `limit` or `not_derivable`."""

    source: str
    label: str
    _step: Literal["result", "equation", "work", "limit", "none"]
    # The left side, the label of a part, the regime's formula, or the reason for no claim.
    _subject: Any
    _claim: sp.Basic = sp.true
    _given: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    _where: sp.Basic | None = None
    _within: sp.Expr | None = None
    _correction: sp.Basic | None = None
    _mechanism: Declaration | None = None

    @classmethod
    def result(
        cls, source: str, label: str, left: Any, right: Any, **options: Unpack[Options]
    ) -> "Printed":
        """`left = right` holds at the minimum, in at least one regime."""
        return _made(
            source, label, "result", exact(left, f"The left side of {label}"), right, options
        )

    @classmethod
    def equation(
        cls, source: str, label: str, left: Any, right: Any, **options: Unpack[Options]
    ) -> "Printed":
        """`left = right` is the work equation, before minimising."""
        return _made(
            source, label, "equation", exact(left, f"The left side of {label}"), right, options
        )

    @classmethod
    def work(
        cls,
        source: str,
        label: str,
        part: str | list[str],
        formula: Any,
        **options: Unpack[Options],
    ) -> "Printed":
        """`formula` is the work of the part with this label, or of several parts together."""
        parts = (part,) if isinstance(part, str) else tuple(part)
        return _made(source, label, "work", parts, formula, options)

    @classmethod
    def limit(
        cls, source: str, label: str, inequality: Any, *, of: Any, **options: Unpack[Options]
    ) -> "Printed":
        """`inequality` bounds the regime in which the load is the formula `of`."""
        return _made(source, label, "limit", exact(of, f"`of` in {label}"), inequality, options)

    @classmethod
    def not_derivable(cls, source: str, label: str, reason: str) -> "Printed":
        """An equation that is empirical, illegible, or outside the mechanism."""
        return cls(str(source), str(label), "none", str(reason))


def _made(
    source: str, label: str, step: Any, subject: Any, claim: Any, options: Options
) -> Printed:
    unknown = sorted(options.keys() - Options.__annotations__.keys())
    if unknown:
        known = ", ".join(Options.__annotations__)
        raise InputError(f"{label} is given {', '.join(unknown)}. Choose from: {known}.")
    if not isinstance(options.get("mechanism"), Declaration | None):
        raise InputError(f"`mechanism` of {label} must be a Mechanism or a Lowest.")
    read = exact_inequality if step == "limit" else exact
    given = {s: exact(v, f"{s} in `given` of {label}") for s, v in options.get("given", {}).items()}
    within, correction = options.get("within"), options.get("correction")
    return Printed(
        str(source),
        str(label),
        step,
        subject,
        read(claim, f"Equation {label}"),
        given,
        exact_inequality(options["where"], f"`where` of {label}") if "where" in options else None,
        None if within is None else exact(within, f"`within` of {label}"),
        None if correction is None else read(correction, f"The correction of {label}"),
        options.get("mechanism"),
    )
