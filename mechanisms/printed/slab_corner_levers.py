"""Nielsen 1979, section 6.1: Prager's load on the simply supported square."""

from yieldline import Printed
from yieldline.mechanisms._common import m, p
from yieldline.mechanisms.slab_corner_levers import a, xi

printed = [
    Printed.equation("nielsen1979", "6.1, square", p, 24 * m / a**2, given={xi: 0}),
]
