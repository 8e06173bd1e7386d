"""The scatter of Eurocode 2's punching formula on Siburg's slabs. See docs/validation.md.

Run: python benchmarks/eurocode_punching.py punching-siburg.xlsx     (needs pandas and openpyxl)

It is equation (6.47) of EN 1992-1-1:2004, with the measured strength and no partial factor.
"""

import sys

import numpy as np
import pandas as pd

slabs = pd.read_excel(sys.argv[1])
d, f_c, first = slabs["d"], slabs["fcm,cyl"], slabs["c1"]
second = pd.to_numeric(slabs["c2"], errors="coerce").fillna(first)
column = np.where(slabs["Stütze"] == "k", np.pi * first, 2 * (first + second))
k = np.minimum(1 + np.sqrt(200 / d), 2)
stress = np.maximum(
    0.18 * k * np.cbrt(np.minimum(slabs["rho_l"], 2) * f_c), 0.035 * k**1.5 * np.sqrt(f_c)
)
ratio = 1e6 * slabs["V_test"] / (stress * (column + 4 * np.pi * d) * d)
print(
    f"{ratio.count()} slabs: mean {ratio.mean():.3f}, CoV {100 * ratio.std() / ratio.mean():.1f} %"
)
