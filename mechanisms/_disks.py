"""What the disks share: two layers of bars, and concrete that takes the rest of the stress."""

from collections.abc import Sequence
from typing import Any

from sympy import Expr, Rational, atan, oo

from yieldline import (
    Crack,
    SmearedSteel,
    SquareLocus,
    StressField,
    SurfaceCondition,
    Zone,
    group,
    ratio,
    stress,
)
from yieldline.mechanisms._common import HOANG, f_c, f_y


def signed(name: str, meaning: str, **more: Any) -> Expr:
    return stress(name, meaning, between=(-oo, oo), **more)


rho_x = ratio("rho_x", "reinforcement ratio of the bars along x", between=(0, 1), typical=0.012)
rho_y = ratio("rho_y", "reinforcement ratio of the bars along y", between=(0, 1), typical=0.015)
Phi_x = group("Phi_x", "degree of reinforcement along x", rho_x * f_y / f_c)
Phi_y = group("Phi_y", "degree of reinforcement along y", rho_y * f_y / f_c)
tau = stress("tau", "shear strength")
sigma_x = signed("sigma_x", "normal stress along x", typical=-2)
sigma_y = signed("sigma_y", "normal stress along y", typical=1)
sigma_cx, sigma_cy = (signed(f"sigma_c{axis}", f"concrete stress along {axis}") for axis in "xy")
s_x, s_y = (signed(f"s_{axis}", f"stress in the bars along {axis}, smeared") for axis in "xy")

intact = SquareLocus(f_c).plane_stress()
# A crack has half the cohesion of concrete whose angle of friction is 37°.
crack = Crack(f_c / 8, atan(Rational(3, 4)))


def reinforced(
    normal: tuple[Any, Any], material: Any, planes: Any = (), **words: str
) -> StressField:
    """The greatest shear that a disk carries besides these normal stresses."""
    bars = [
        SmearedSteel(ratio=rho_x, yield_stress=f_y, direction=(1, 0), stress=s_x, label="x bars"),
        SmearedSteel(ratio=rho_y, yield_stress=f_y, direction=(0, 1), stress=s_y, label="y bars"),
    ]
    concrete = (sigma_cx, sigma_cy, tau)
    return StressField(
        Zone(concrete, material=material, planes=planes, steel=bars, carries=(*normal, tau)),
        load=tau,
        maximise_over=[s_x, s_y],
        from_equilibrium=[sigma_cx, sigma_cy],
        groups=[Phi_x, Phi_y],
        **words,
    )


rho = ratio("rho", "reinforcement ratio in both directions", between=(0, 1), typical=0.005)
Phi = group("Phi", "degree of reinforcement", rho * f_y / f_c)
sigma_n = signed("sigma_n", "normal stress along the cracks", typical=-9)
sigma_t = signed("sigma_t", "normal stress across the cracks", typical=-1)


def lightly_reinforced(cracks: Sequence[Expr], title: str) -> StressField:
    """Hoang's model: the bars lend the disk, and each crack, a tensile strength."""
    tension, state = rho * f_y, (sigma_n, sigma_t, tau)
    bridged = SurfaceCondition(
        "bridged crack", lambda sigma, shear: [shear <= f_c / 8 - 3 * (sigma - tension) / 4]
    )
    disk = SquareLocus(f_c, tension).plane_stress()
    return StressField(
        Zone(
            state, material=disk, planes=[(a, bridged) for a in cracks], carries=state, label="disk"
        ),
        load=tau,
        groups=[Phi],
        approximation="it takes all bars as yielding where a crack slides, which errs both ways "
        "and is meant for a degree of reinforcement below about 0.1",
        title=title,
        source=f"{HOANG}, section 4.3",
    )
