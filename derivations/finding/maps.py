"""Values all over a slab, from the controls of a mesh on one side of its mirrors."""

from dataclasses import dataclass

import numpy as np

from yieldline.derivations.algebra.numeric import Array
from yieldline.derivations.finding.carrying import MomentField, principal, strengths
from yieldline.derivations.finding.equilibrium import bernstein, control_powers
from yieldline.derivations.finding.mesh import Mesh
from yieldline.derivations.finding.reinforcing import Steelwork
from yieldline.derivations.finding.sheet import Sheet


@dataclass(frozen=True)
class Map:
    """`corners` has a row of three points for each small triangle, and `values` a row for those."""

    corners: Array
    values: Array


def sampled(mesh: Mesh, degree: int, controls: Array) -> Map:
    """Each triangle is divided, and more finely if there are few."""
    steps = int(np.clip(np.sqrt(2500 / len(mesh.triangles)), 2, 6))
    units = np.eye(3, dtype=int)
    upright = control_powers(steps - 1)[:, None] + units
    reversed_ = control_powers(steps - 2)[:, None] + 1 - units
    shares = np.concatenate([upright, reversed_]).reshape(-1, 3) / steps
    values = np.einsum("pc,tc...->tp...", bernstein(degree, shares), controls)
    return Map((mesh.corners @ shares.T).reshape(-1, 3), values.reshape(-1, 3, *controls.shape[2:]))


def utilisation(sheet: Sheet, moments: MomentField) -> Map:
    """The share of the steel that the moments need. A face without any is passed over."""
    found = sampled(moments.mesh, moments.degree, moments.controls)
    steel = strengths(sheet, moments.mesh).clip(1e-3)
    steel[..., 2] = np.sqrt(steel[..., 0] * steel[..., 1])
    steel = np.repeat(steel, len(found.corners) // steel.shape[1], axis=1)[:, :, None]
    faces = (
        principal(sign * found.values / own)[1] for sign, own in zip((1, -1), steel, strict=True)
    )
    return Map(found.corners, np.maximum(*faces))


def steel_maps(steel: Steelwork, is_any_way: bool) -> dict[str, Map]:
    """The yield moments that are needed, by name. For bars in any direction: the two principal
    ones of each face, and the angle from x to the bars of the first.
    """
    found: dict[str, Map] = {}
    for face, controls in zip(("sagging", "hogging"), steel.needed, strict=True):
        whole = sampled(steel.mesh, steel.degree, controls)
        for mirror in steel.mirrors:
            values = np.concatenate([whole.values, whole.values * (1, 1, -1)])
            whole = Map(np.concatenate([whole.corners, mirror.image(whole.corners)]), values)
        m_x, m_y, twist = np.moveaxis(whole.values, -1, 0)
        second, first = principal(whole.values)
        turned = {"1": first, "2": second.clip(0), "angle": np.arctan2(2 * twist, m_x - m_y) / 2}
        parts = turned if is_any_way else {"x": m_x, "y": m_y}
        found |= {f"{face}_{name}": Map(whole.corners, values) for name, values in parts.items()}
    return found
