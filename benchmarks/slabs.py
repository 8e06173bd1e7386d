"""Slabs without panels: some whose loads are known, a floor, and seeded random ones."""

import math
import random

from sympy import Rational

import yieldline as yl

a, b = yl.length("a", "length", typical=1), yl.length("b", "width", typical=1)
m, p = yl.force("m", "yield moment", typical=1), yl.stress("p", "load")
SQUARE = [(0, 0), (a, 0), (a, a), (0, a)]


def uniform(outline=SQUARE, edges="simple", hogging=m, **more):
    slab = yl.Slab(outline, edges=edges, sagging=m, hogging=hogging, **more)
    return yl.Mechanism(slab, load=yl.Pressure(p))


def box(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


KNOWN = {
    "Simply supported square": uniform(),
    "Clamped square": uniform(edges="clamped"),
    "Rectangle 2 : 1": uniform(box(0, 0, 2 * a, a)),
    "Square with a free edge": uniform(edges=["simple", "simple", "free", "simple"]),
    "Square less a quarter": uniform([*SQUARE[:2], (a, a / 2), (a / 2, a / 2), (a / 2, a), (0, a)]),
    "Square with a hole of 0.4 a": uniform(openings=[box(*[3 * a / 10] * 2, *[7 * a / 10] * 2)]),
    "Square with a central column": uniform(columns=[(a / 2, a / 2)]),
    "Square without top steel": uniform(hogging=0),
}
FLOOR = uniform(
    box(0, 0, 4 * a, 3 * a),
    "free",
    columns=[(i * a, j * a) for i in range(5) for j in range(4)],
    openings=[box(6 * a / 5, 6 * a / 5, 17 * a / 10, 8 * a / 5)],
)


def random_slab(seed: int) -> yl.Mechanism:
    """A polygon in the box a × b, with any supports, steel and loads."""
    chance = random.Random(seed)

    def share(size, low, high):
        return Rational(chance.randint(low, high), 20) * size

    def inner():
        return share(a, 7, 13), share(b, 7, 13)

    count, start = chance.randint(4, 6), chance.uniform(0, 1)
    angles = [2 * math.pi * (start + (n + chance.uniform(-0.1, 0.1)) / count) for n in range(count)]
    rounded = [(round(10 + 10 * math.cos(t)), round(10 + 10 * math.sin(t))) for t in angles]
    outline = chance.choice(
        [
            box(0, 0, a, b),
            [(x * a / 20, y * b / 20) for x, y in rounded],
            [(x * a / 20, y * b / 20) for x, y in rounded],
            [(0, 0), (a, 0), (a, 3 * b / 4), (3 * a / 4, 3 * b / 4), (3 * a / 4, b), (0, b)],
        ]
    )
    hogging = chance.choice([m, m, m / 2, (m, m / 2), 0])
    edges = [chance.choice(["simple", "clamped" if hogging else "simple"]) for _ in outline]
    if hogging and chance.random() < 0.6:
        edges[chance.randrange(len(edges))] = "free"
    parts, more = [], {}
    extra = chance.choice(["", "", "column", "opening", "wall", "region", "beam"])
    if extra == "column":
        more["columns"] = [inner()]
    elif extra == "opening":
        more["openings"] = [box(share(a, 7, 8), share(b, 7, 8), share(a, 11, 13), share(b, 11, 13))]
    elif extra == "wall":
        more["walls"] = [[(x := share(a, 7, 13), 7 * b / 20), (x, 13 * b / 20)]]
    elif extra == "region":
        more["regions"] = [yl.Region(box(0, 0, share(a, 7, 13), b), sagging=3 * m / 2)]
    elif extra == "beam":
        parts.append(yl.Member((3 * a / 10, b / 2), (7 * a / 10, b / 2), moment=m * b / 4))
    kind = chance.choice(["uniform"] * 4 + ["varying", "patch", "line", "force"])
    kind = "uniform" if extra == "opening" and kind in ("force", "patch") else kind
    load = {
        "uniform": yl.Pressure(p),
        "varying": yl.Pressure(p, varying=lambda x, y: 1 - y / b),
        "patch": yl.Pressure(p, on=box(7 * a / 20, 7 * b / 20, 3 * a / 5, 3 * b / 5)),
        "line": yl.LineLoad(p * b, along=[(3 * a / 10, 2 * b / 5), (7 * a / 10, 3 * b / 5)]),
        "force": yl.Force(p * a * b, at=(27 * a / 40, share(b, 8, 12))),
    }[kind]
    if chance.random() < 0.3:
        parts.append(yl.Pressure(m / (a * b), label="own weight"))
    sagging = chance.choice([m, (m, m / 2), (2 * m / 3, m)])
    slab = yl.Slab(outline, edges=edges, sagging=sagging, hogging=hogging, **more)
    return yl.Mechanism(slab, *parts, load=load)


def random_inputs(seed: int, metre: float = 1) -> dict[str, float]:
    """In metres, or with `metre` 1000 in millimetres."""
    return {"a": (5 + seed % 4) * metre, "b": 5 * metre, "m": 30}
