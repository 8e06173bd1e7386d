"""The load on the simply supported square. Our copy of Nielsen 1979 does not print it."""

from yieldline import Printed
from yieldline.mechanisms._common import m, p
from yieldline.mechanisms.printed import KNOWN
from yieldline.mechanisms.slab_corner_levers import a, xi

printed = [
    Printed.equation(KNOWN, "square", p, 24 * m / a**2, given={xi: 0}),
]
