"""`punching.load` on many slabs, beside SciPy loops over Braestrup's equations (12) to (16).

Run: python benchmarks/punching.py [COUNT]

The slabs have no tensile strength, so each surface reaches the support and needs a root. Both
peers choose the regime by its closed-form limit, solve for that one alone, and check no input.
"""

import math
import sys
import time
import tracemalloc

import numpy as np
from scipy.optimize import brentq, fsolve

from yieldline.generated import punching

TAN, SIN, COS = 0.75, 0.6, 0.8
PEER_COUNT = 5000


def slabs(count):
    random = np.random.default_rng(0)
    h = random.uniform(100, 400, count)
    d_0 = h * random.uniform(0.5, 3, count)
    D = d_0 + h * random.uniform(2, 12, count)
    return {"d_0": d_0, "D": D, "h": h, "f_c": random.uniform(20, 80, count)}


def has_cone(d_0, D, h):
    z = 2 * h / (d_0 * COS)
    return d_0 * (math.cosh(z) + SIN * math.sinh(z)) > D


def equation_16(d_0, D, h, f_c, h_0, a, b):
    c, r = math.sqrt(a * a - b * b), D / 2
    cone = h_0 * (d_0 + h_0 * TAN) * (1 - SIN) / COS
    rest = c * (h - h_0) + r * math.sqrt(r * r - c * c) - a * b - (r * r - a * a)
    return math.pi * f_c / 2 * (cone + rest)


def by_fsolve(d_0, D, h, f_c):
    """The equations as they are printed: (12), (13) and (14), or (14) alone."""

    def miss_14(a, b, h_0):
        c = np.sqrt(a * a - b * b)
        return a * np.cosh((h - h_0) / c) + b * np.sinh((h - h_0) / c) - D / 2

    def with_cone(unknowns):
        a, b, h_0 = unknowns
        return a - d_0 / 2 - h_0 * TAN, b - TAN * np.sqrt(a * a - b * b), miss_14(a, b, h_0)

    if has_cone(d_0, D, h):
        a, b, h_0 = fsolve(with_cone, (d_0 / 2, d_0 / 2 * SIN, 0))
        return equation_16(d_0, D, h, f_c, h_0, a, b)
    a = d_0 / 2
    (t,) = fsolve(lambda t: np.log1p(2 * miss_14(a, a * np.tanh(t[0]), 0) / D), math.atanh(SIN))
    return equation_16(d_0, D, h, f_c, 0, a, a * math.tanh(t))


def by_brentq(d_0, D, h, f_c):
    """The same reduced to one unknown, in plain floats: the fastest loop that we could write."""

    def depth_miss(h_0, a, c):
        return h_0 + c * (math.acosh(D / 2 / c) - math.acosh(a / c)) - h

    def with_cone(h_0):
        a = d_0 / 2 + h_0 * TAN
        return depth_miss(h_0, a, a * COS)

    if has_cone(d_0, D, h):
        h_0 = brentq(with_cone, 0, h)
        a = d_0 / 2 + h_0 * TAN
        return equation_16(d_0, D, h, f_c, h_0, a, a * SIN)
    a = d_0 / 2
    c = brentq(lambda c: depth_miss(0, a, c), 1e-6 * a, a * COS)
    return equation_16(d_0, D, h, f_c, 0, a, math.sqrt(a * a - c * c))


def best_time(job, repeats):
    times = []
    for _ in range(repeats):
        start = time.process_time()
        result = job()
        times.append(time.process_time() - start)
    return min(times), result


def main(count):
    inputs = slabs(count)
    seconds, loads = best_time(lambda: punching.load(**inputs), 15)
    print(f"punching.load: {1e6 * seconds / count:.3f} microseconds a slab, for {count} slabs")
    rows = np.transpose([*inputs.values()])[:PEER_COUNT].tolist()
    for peer in (by_fsolve, by_brentq):
        theirs, expected = best_time(lambda peer=peer: [peer(*row) for row in rows], 3)
        gap = np.abs(loads[: len(rows)] / expected - 1).max()
        ratio = theirs / len(rows) / (seconds / count)
        print(
            f"{peer.__name__}: {1e6 * theirs / len(rows):.1f} microseconds a slab, "
            f"{ratio:.0f} times ours; the loads differ by {gap:.0e} at most"
        )
    for size in (count, 10 * count):
        inputs = slabs(size)
        tracemalloc.start()
        punching.load(**inputs)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        print(f"peak memory for {size} slabs: {peak / 1e6:.1f} MB")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 100_000)
