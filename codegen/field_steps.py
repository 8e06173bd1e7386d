"""A stress field and its equilibrium, as equations for a reader."""

from dataclasses import dataclass

import sympy as sp

from yieldline.derivations.algebra.vectors import Vector
from yieldline.derivations.statics.record import Statics
from yieldline.derivations.statics.zones import Disk


@dataclass(frozen=True)
class FieldSteps:
    stresses: list[tuple[str, list[sp.Basic]]]
    balances: list[tuple[str, sp.Basic]]
    solved: list[sp.Basic]


def _named(names: str, values: Vector) -> list[sp.Basic]:
    symbols = (sp.Symbol(name) for name in names.split())
    return [sp.Eq(name, value, evaluate=False) for name, value in zip(symbols, values, strict=True)]


def field_steps(statics: Statics) -> FieldSteps:
    if isinstance(statics.body, Disk):
        stresses = []
        for zone in statics.body.zones:
            stresses.append((zone.label, _named("sigma_xx sigma_yy sigma_xy", zone.stress)))
    else:
        stresses = [("moments", _named("m_xx m_yy m_xy", statics.moments))]
    return FieldSteps(
        stresses,
        [(each.place, sp.Eq(each.given, each.acting, evaluate=False)) for each in statics.balances],
        [sp.Eq(symbol, value, evaluate=False) for symbol, value in statics.solved.items()],
    )
