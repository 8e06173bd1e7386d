"""A plug of revolution as a kind of body."""

from collections.abc import Iterator

import sympy as sp

from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.terms.body import Body, Statement
from yieldline.derivations.terms.records import Revolving


class PlugBody(Body):
    """The plug states its own motion. Its shape is found when the load is minimised."""

    marks = (Plug,)
    refusal = (
        "A Plug shares its mechanism only with parts that state their own motion. "
        "Let other plugs, blocks or slabs compete with it in a Lowest."
    )

    def faults(self, statement: Statement) -> Iterator[str]:
        plugs = of_kind(statement.terms, Revolving)
        if statement.sense < 0:
            yield "A Plug is derived only for a load that drives it. Use `minimise_over`."
        if statement.is_turned_round:
            yield "A Plug is derived only for its load. Leave out `unknown`, and use `--for`."
        if len(plugs) > 1:
            yield self.refusal
        for plug in plugs:
            if plug.cone_depth is not None and not _only_reports(plug.cone_depth, plug, statement):
                yield (
                    f"{plug.cone_depth} only reports the cone of '{plug.label}'. Let it range from "
                    f"0 to {plug.depth}, list it in `minimise_over`, and use it nowhere else."
                )


def _only_reports(x: Quantity, plug: Revolving, statement: Statement) -> bool:
    rest = [e for each in (*statement.terms, *statement.live) if each != plug for e in each.exprs]
    rest += [end for v in statement.variables for end in (v.facts.range.low, v.facts.range.high)]
    span, is_used = x.facts.range, sp.Tuple(*rest, *statement.subject_to).has(x)
    is_whole = span.low == 0 and span.high in (plug.depth, sp.oo)
    return x in statement.variables and is_whole and not (is_used or plug.work.has(x.plain))
