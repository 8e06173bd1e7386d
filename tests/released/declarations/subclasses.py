"""A tie whose bar and whose mechanism are of the user's own classes."""

from dataclasses import dataclass

import yieldline as yl

T, P = yl.force("T", "yield force", typical=5), yl.force("P", "load")


@dataclass(frozen=True, kw_only=True)
class Strand(yl.Bar):
    wires: int = 7


class Pull(yl.Force):
    pass


class Numbered(yl.Lowest):
    def __init__(self, *mechanisms):
        self.count = len(mechanisms)
        super().__init__({f"way {n}": each for n, each in enumerate(mechanisms, 1)})
        self.author = "me"


def tie(stretch):
    return yl.Mechanism(Strand(yield_force=T, stretch=stretch), load=Pull(P, moves=1))


subclasses = Numbered(tie(2), tie(3))
