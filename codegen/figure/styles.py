"""How each kind of stroke looks, in every format. Colours are in hexadecimal."""

from dataclasses import dataclass
from typing import Literal

Style = Literal[
    "block",
    "rest",
    "edge",
    "yield",
    "yield_face",
    "hogging",
    "axis",
    "opening",
    "column",
    "support",
    "steel",
    "bars",
    "guide",
    "leader",
    "velocity",
    "load",
    "dead_load",
    "dimension",
    "fine_yield",
    "fine_hogging",
    "shade",
]


@dataclass(frozen=True)
class Pen:
    """A line of some width, which encloses an area if it has a `fill`. `ink` is for its labels."""

    colour: str
    width: float
    dashes: tuple[float, ...] = ()
    fill: str = ""
    opacity: float = 1
    ink: str = ""


_BLACK, _RED, _BLUE, _GREEN = "222222", "c62828", "1565c0", "2e7d32"
_BROWN, _PURPLE = "5d4037", "7b3fa0"
PENS: dict[Style, Pen] = {
    "block": Pen(_BLACK, 1, fill="dce6f0"),
    "rest": Pen("777777", 1, fill="ececec"),
    "edge": Pen("555555", 0.8),
    "yield": Pen(_RED, 2.6),
    "yield_face": Pen(_RED, 1.3, fill=_RED, opacity=0.16),
    "hogging": Pen(_RED, 2.4, (7, 5)),
    "axis": Pen(_BLUE, 1.1, (10, 3, 2, 3), ink=_BLUE),
    "opening": Pen(_BLACK, 1, fill="ffffff"),
    "column": Pen(_BLACK, 1, fill=_BLACK),
    "support": Pen(_BLACK, 4),
    "steel": Pen(_BROWN, 2.2, ink=_BROWN),
    "bars": Pen(_BROWN, 1.2, ink=_BROWN),
    "guide": Pen("666666", 0.6, (3, 2)),
    "leader": Pen(_BLACK, 0.5),
    "velocity": Pen(_BLUE, 1.8),
    "load": Pen(_GREEN, 1.3, ink=_GREEN),
    "dead_load": Pen(_PURPLE, 1.1, ink=_PURPLE),
    "dimension": Pen(_BLACK, 0.7),
    "fine_yield": Pen(_RED, 1.2),
    "fine_hogging": Pen(_BLUE, 1.2, (4, 2)),
    # An area without an outline. Each stroke gives its own colour.
    "shade": Pen("", 0, fill="ffffff"),
}
