"""How likely a slab is to collapse, from more samples than fit in memory.

Run: python examples/reliability.py [SAMPLES]
"""

import sys

import dask.array as da
import numpy as np
from distributed import Client

from yieldline.generated import slab_rectangle


def fails(m, load):
    """For a slab of 6 by 4 m. Each call gets one chunk of the samples."""
    return slab_rectangle.load(a=6, b=4, m_x=m, m_y=m) < load


def chance_of_failure(samples):
    random = da.random.default_rng(1)
    m = random.lognormal(np.log(20), 0.10, samples, chunks=1_000_000)  # kNm/m
    load = random.lognormal(np.log(10), 0.25, samples, chunks=1_000_000)  # kN/m²
    return da.map_blocks(fails, m, load, dtype=bool).mean().compute()


if __name__ == "__main__":
    with Client(dashboard_address=None):
        print(chance_of_failure(int(float(sys.argv[1])) if sys.argv[1:] else 10**10))
