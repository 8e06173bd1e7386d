"""A plug of revolution as a kind of body."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import sympy as sp

from yieldline.derivations.dispatch import of_kind
from yieldline.derivations.errors import InputError
from yieldline.derivations.language.mechanism import Mechanism
from yieldline.derivations.language.parts import SmearedSteel
from yieldline.derivations.language.plug import Plug
from yieldline.derivations.language.quantities import Quantity
from yieldline.derivations.logic.domain import Domain
from yieldline.derivations.terms.arrangement import Arrangement
from yieldline.derivations.terms.body import Body, Declared, Placed, Statement
from yieldline.derivations.terms.loads import read_direction
from yieldline.derivations.terms.records import Revolving, Stretching
from yieldline.derivations.terms.stated import read_argument, stated_term


@dataclass(frozen=True)
class PlugBody(Body):
    """The plug states its own motion. Its shape is found when the load is minimised."""

    marks = (Plug,)
    takes = (SmearedSteel,)
    refusal = (
        "A Plug shares its mechanism only with SmearedSteel and parts that state their motion. "
        "Let other plugs, blocks or slabs compete with it in a Lowest."
    )

    steel: tuple[Stretching, ...] = ()

    @classmethod
    def read(cls, mechanism: Mechanism, placed: Sequence[Placed]) -> Self:
        Body.read(mechanism, placed)
        layers, plug = of_kind(placed, SmearedSteel), of_kind(mechanism.parts, Plug)[0]
        steel = tuple(_across(plug, layer) for layer in layers)
        stated = tuple((f"'{each.label}'", each.force) for each in steel)
        return cls(steel, declared=Declared(stated, tuple((s.label, s.measure) for s in steel)))

    def arrangements(self, domain: Domain, sense: int) -> list[Arrangement[None]]:
        return [Arrangement({}, None, self.steel, ())]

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


def _across(plug: Plug, layer: SmearedSteel) -> Stretching:
    """Bars along the axis cross the surface once wherever it widens, whatever its shape."""
    *across, along = read_direction(layer.direction, str(layer.label))
    if any(part != 0 for part in across) or along == 0:
        raise InputError(
            f"'{layer.label}' must run along the axis of '{plug.label}': direction=(0, 0, 1). Bars "
            "square to it do no work, and for sloping ones give `area` and `stretch`."
        )
    (surface,) = of_kind([stated_term(plug)], Revolving)
    stress = read_argument(layer, "ratio") * read_argument(layer, "yield_stress")
    force = stress * sp.pi * (surface.end**2 - surface.start**2)
    return Stretching(str(layer.label), force, sp.S.One, bool(layer.tension_only))


def _only_reports(x: Quantity, plug: Revolving, statement: Statement) -> bool:
    rest = [e for each in (*statement.terms, *statement.live) if each != plug for e in each.exprs]
    rest += [end for v in statement.variables for end in (v.facts.range.low, v.facts.range.high)]
    span, is_used = x.facts.range, sp.Tuple(*rest, *statement.subject_to).has(x)
    is_whole = span.low == 0 and span.high in (plug.depth, sp.oo)
    return x in statement.variables and is_whole and not (is_used or plug.work.has(x.plain))
