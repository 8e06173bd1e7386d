"""The loads, bars and joints among blocks that no mechanism ever meets."""

from collections.abc import Sequence

from yieldline.derivations.errors import Faults
from yieldline.derivations.geometry.scene import Place, Scene
from yieldline.derivations.work.equation import WorkEquation


def unmet(equations: Sequence[WorkEquation]) -> dict[Place, str]:
    """Each with the words for how it misses."""
    misses: dict[Place, str] = {}
    for scene in (e.scene for e in equations if isinstance(e.scene, Scene)):
        for label, points, _ in scene.joints:
            misses[label, points] = "lies on no face that blocks share"
        for part in scene.placed:
            is_steel = part.kind in ("bar", "smeared")
            misses[part.label, part.points] = (
                "crosses no yield line" if is_steel else "lies on no block"
            )
    met = {place for equation in equations for place in equation.met}
    return {place: miss for place, miss in misses.items() if place not in met}


def check_labels_take_part(equations: Sequence[WorkEquation]) -> None:
    """A lone part that is never met is likely misplaced, but one in a row of bars need not be."""
    met = {work.label for equation in equations for work in equation.works}
    met |= {label for equation in equations for label, _ in equation.met}
    faults = Faults()
    faults.add(
        *(
            f"'{label}' {miss}. Move it, or leave it out."
            for (label, _), miss in unmet(equations).items()
            if label not in met
        )
    )
    faults.raise_any()
