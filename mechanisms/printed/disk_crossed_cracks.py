"""Hoang 2000, section 4.3: the condition that a second family of cracks adds."""

from yieldline import Printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms._disks import Phi, sigma_n, sigma_t, tau
from yieldline.mechanisms.printed.disk_initial_cracks import compression, tension

across = (f_c / 8 - 0.75 * (sigma_n - Phi * f_c)) ** 2
is_least = (sigma_n >= sigma_t) & (across <= tension) & (across <= compression)

printed = [
    Printed.result("hoang2000", "4.28h", tau**2, across, where=is_least),
]
