"""Jensen 1977, sections 6.3.2 and 6.4."""

from yieldline import Printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms.corner_spalling import P, b

J = "jensen1977"

printed = [
    Printed.result(J, "6-30", P, b**2 * f_c / 2),
    *(
        Printed.not_derivable(J, label, "it is a fit to tests; see yieldline.empirical")
        for label in ("6-31", "6-32", "6-33", "7-12")
    ),
]
