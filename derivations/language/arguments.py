"""The types of what a declaration is given."""

from collections.abc import Sequence
from typing import TypeAlias

import sympy as sp

# A number, or a SymPy expression in declared symbols.
Scalar: TypeAlias = sp.Expr | float
# (x, y) or (x, y, z): a point, or a direction.
Coordinates = Sequence[Scalar]
Points = Sequence[Coordinates]
# Such as x <= a. SymPy makes True or False of one that holds no symbol.
Inequality: TypeAlias = sp.Basic | bool
