"""An equation as a paper prints it, and the step of the derivation that it claims to be."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Literal, TypedDict, Unpack

import sympy as sp

from yieldline.derivations.algebra.reading import read_expression, read_inequality
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.arguments import Inequality, Scalar
from yieldline.derivations.language.materials import PRINCIPAL_STRESSES
from yieldline.derivations.language.mechanism import Declaration
from yieldline.derivations.language.quantities import NUMBER, Facts, Quantity
from yieldline.derivations.logic.ranges import Range


class Options(TypedDict, total=False):
    """`given` fixes symbols as the paper does. `within` is the paper's rounding.

    `where` is the range that the paper claims: the equation must then hold in all of it.
    `mechanism` is the one that the equation is about, if not the one being checked.
    `correction` records a known difference: what should stand for the formula or inequality.
    """

    given: Mapping[sp.Symbol, Scalar]
    where: Inequality
    within: Scalar
    correction: Scalar | Inequality
    mechanism: Declaration


@dataclass(frozen=True)
class Printed:
    """An equation as a paper prints it, to be compared with a derivation by `yieldline check`.

    Make one with `result`, `equation`, `work`, `state`, `limit` or `not_derivable`. Each takes the
    `source` and the `label` of the equation, and all but the last take these options. `given` fixes
    symbols as the paper does. `where` is the range that the paper claims, in all of which the
    equation must hold. `within` is the paper's rounding. `correction` records a known difference:
    what should stand there. `mechanism` is the one that the equation is about, if not the one being
    checked. Its `step`, `subject`, `claim` and `part` follow from the way it is made.

    >>> import yieldline as yl
    >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
    >>> yl.Printed.result("my paper", "3", P, T).label
    '3'
    """

    source: str
    label: str
    step: Literal["result", "equation", "work", "state", "limit", "none"]
    # The left side, the label of a part, the regime's formula, or the reason for no claim.
    subject: Any
    claim: sp.Basic = sp.true
    given: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    where: sp.Basic | None = None
    within: sp.Expr | None = None
    correction: sp.Basic | None = None
    mechanism: Declaration | None = None
    # The label of the part that a state is about.
    part: str = ""

    # A part's principal stresses and strains, from the greatest down.
    stresses: ClassVar[tuple[Quantity, ...]] = PRINCIPAL_STRESSES
    strains: ClassVar[tuple[Quantity, ...]] = tuple(
        Quantity(f"epsilon_{numeral}", Facts("principal strain", NUMBER, Range()))
        for numeral in ("I", "II", "III")
    )

    @classmethod
    def result(
        cls, source: str, label: str, left: Scalar, right: Scalar, **options: Unpack[Options]
    ) -> "Printed":
        """The claim that `left` equals `right` at the minimum, in at least one regime.

        `source` and `label` name the paper and the equation. The `options` are those of the class.

        >>> import yieldline as yl
        >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
        >>> yl.Printed.result("my paper", "3", P, T).label
        '3'
        """
        return _made(
            source,
            label,
            "result",
            read_expression(left, f"The left side of {label}"),
            right,
            options,
        )

    @classmethod
    def equation(
        cls, source: str, label: str, left: Scalar, right: Scalar, **options: Unpack[Options]
    ) -> "Printed":
        """The claim that `left` equals `right` by the work equation, before minimising.

        `source` and `label` name the paper and the equation. The `options` are those of the class.

        >>> import yieldline as yl
        >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
        >>> yl.Printed.equation("my paper", "2", 2 * P, 2 * T).label
        '2'
        """
        return _made(
            source,
            label,
            "equation",
            read_expression(left, f"The left side of {label}"),
            right,
            options,
        )

    @classmethod
    def work(
        cls,
        source: str,
        label: str,
        part: str | list[str],
        formula: Scalar,
        **options: Unpack[Options],
    ) -> "Printed":
        """The claim that `formula` is the work of the `part` with this label, or of several
        together. That of one part may hold `Printed.stresses` and `Printed.strains`, as in `state`.

        `source` and `label` name the paper and the equation. The `options` are those of the class.

        >>> import yieldline as yl
        >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
        >>> yl.Printed.work("my paper", "1", "bar", T).label
        '1'
        """
        parts = (part,) if isinstance(part, str) else tuple(part)
        return _made(source, label, "work", parts, formula, options)

    @classmethod
    def state(
        cls,
        source: str,
        label: str,
        part: str,
        left: Scalar,
        right: Scalar,
        **options: Unpack[Options],
    ) -> "Printed":
        """The claim that `left` equals `right` in the `part` with this label, as it yields.

        Both may hold `Printed.stresses` and `Printed.strains`, which are the part's principal ones
        from the greatest down. A yield line counts as a band of unit thickness. `source` and
        `label` name the paper and the equation. The `options` are those of the class.

        >>> import yieldline as yl
        >>> f_c, least = yl.stress("f_c", "strength"), yl.Printed.stresses[1]
        >>> yl.Printed.state("my paper", "6", "concrete", least, -f_c).part
        'concrete'
        """
        subject = read_expression(left, f"The left side of {label}")
        return replace(_made(source, label, "state", subject, right, options), part=str(part))

    @classmethod
    def limit(
        cls,
        source: str,
        label: str,
        inequality: Inequality,
        *,
        of: Scalar,
        **options: Unpack[Options],
    ) -> "Printed":
        """The claim that an `inequality` bounds the regime in which the load is the formula `of`.

        A variable in the inequality has its value in that regime.
        `source` and `label` name the paper and the equation. The `options` are those of the class.

        >>> import yieldline as yl
        >>> T, P = yl.force("T", "yield force"), yl.force("P", "load")
        >>> yl.Printed.limit("my paper", "4", T >= 0, of=T).label
        '4'
        """
        return _made(
            source, label, "limit", read_expression(of, f"`of` in {label}"), inequality, options
        )

    @classmethod
    def not_derivable(cls, source: str, label: str, reason: str) -> "Printed":
        """An equation that is empirical, illegible, or outside the mechanism, with that `reason`.

        `source` and `label` name the paper and the equation.

        >>> import yieldline as yl
        >>> yl.Printed.not_derivable("my paper", "5", "a fit to tests").label
        '5'
        """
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
    read = read_inequality if step == "limit" else read_expression
    given = {
        s: read_expression(v, f"{s} in `given` of {label}")
        for s, v in options.get("given", {}).items()
    }
    within, correction = options.get("within"), options.get("correction")
    return Printed(
        str(source),
        str(label),
        step,
        subject,
        read(claim, f"Equation {label}"),
        given,
        read_inequality(options["where"], f"`where` of {label}") if "where" in options else None,
        None if within is None else read_expression(within, f"`within` of {label}"),
        None if correction is None else read(correction, f"The correction of {label}"),
        options.get("mechanism"),
    )
