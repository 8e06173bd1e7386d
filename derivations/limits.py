"""How large a problem may be. Each limit lies well above real use."""

from collections.abc import Sized

from yieldline.derivations.errors import InputError

MOST_VARIABLES = 16
# Blocks, panels, zones, members or hinges.
MOST_PARTS = 40
MOST_ARRANGEMENTS = 16
# Competing mechanisms, and smooth branches of one expression, each give a regime or more.
MOST_REGIMES = 256


def check_count(things: Sized, name: str, most: int) -> None:
    """Raise InputError if there are more of some things than the limit allows."""
    if len(things) > most:
        raise InputError(
            f"There are {len(things)} {name}. Keep within {most}: use symmetry, or leave out "
            "those that matter least."
        )


# Of a slab whose pattern is searched for: its columns and forces, and all its stated points.
MOST_SPOTS, MOST_POINTS = 80, 300
