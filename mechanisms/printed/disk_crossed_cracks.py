"""Hoang 2000, section 4.3: the condition that a second family of cracks adds."""

from yieldline import Printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms._disks import Phi, sigma_n, tau

printed = [
    Printed.result("hoang2000", "4.28h", tau**2, (f_c / 8 - 0.75 * (sigma_n - Phi * f_c)) ** 2),
]
