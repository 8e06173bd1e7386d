"""How the time of a derivation grows with ten times as many blocks or members.

Run: python benchmarks/many_parts.py

Each time is that of `derive` in this process, after one run that loads everything.
"""

import time
from collections.abc import Callable

import yieldline as yl

a, h = yl.length("a", "width"), yl.length("h", "height")
f_c, p, P = yl.stress("f_c", "strength"), yl.stress("p", "pressure"), yl.force("P", "force")
M = yl.quantity("M", "yield moment", force=1, length=1)


def layers(count: int) -> yl.Mechanism:
    """A stack in which each layer slides on the one below."""
    corners = [[(0, k * h), (a, k * h), (a, k * h + h), (0, k * h + h)] for k in range(count)]
    return yl.Mechanism(
        *(yl.Block(each, moves=(k, 0)) for k, each in enumerate(corners)),
        material=yl.SquareLocus(f_c).plane_stress(),
        load=yl.Pressure(p, on=corners[-1][2:], direction=(1, 0)),
    )


def triangles(count: int) -> yl.Mechanism:
    """A row under a strip load, of unknown depth, that is pushed sideways and up."""
    d = yl.length("d", "depth")
    motions = [(a, -d), *[(2 * a, 0)] * (count - 3), (a, d)]
    blocks = [
        yl.Block([((k + i) * a, -d * ((k + i) % 2)) for i in range(3)], moves=moves)
        for k, moves in enumerate(motions)
    ]
    return yl.Mechanism(
        *blocks,
        material=yl.SquareLocus(f_c).plane_stress(),
        surface=[(0, 0), (count * a, 0)],
        load=yl.Pressure(p, on=[(0, 0), (2 * a, 0)]),
        minimise_over=[d],
    )


def bays(count: int) -> yl.Mechanism:
    """A frame of one storey that sways."""
    feet = [(k * a, 0) for k in range(count // 2)]
    columns = [yl.Member(foot, (foot[0], h), moment=M) for foot in feet]
    beams = [yl.Member((x, h), (x + a, h), moment=2 * M) for x, _ in feet[:-1]]
    hinges = [
        yl.Hinge((x, y), member=column)
        for column, (x, _) in zip(columns, feet, strict=True)
        for y in (0, h)
    ]
    load = yl.Force(P, at=(0, h), direction=(1, 0))
    return yl.Mechanism(yl.Frame(*columns, *beams, fixed=feet), *hinges, load=load)


def seconds(declare: Callable[[int], yl.Mechanism], count: int) -> float:
    start = time.perf_counter()
    yl.derive(declare(count), time_limit=None)
    return time.perf_counter() - start


if __name__ == "__main__":
    seconds(layers, 2)
    print("| Mechanism | About 4 parts, seconds | About 40 | Ratio |\n|---|---|---|---|")
    for declare in (layers, triangles, bays):
        few, many = seconds(declare, 4), seconds(declare, 40)
        print(f"| `{declare.__name__}` | {few:.2f} | {many:.2f} | {many / few:.0f} |")
