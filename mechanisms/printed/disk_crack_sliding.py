"""Hoang 2000: the upper bound for sliding in an initial crack."""

from sympy import Rational

from yieldline import Printed
from yieldline.mechanisms._common import f_c
from yieldline.mechanisms._disks import Phi_y, tau

printed = [Printed.result("hoang2000", "4.21", tau / f_c, Rational(1, 8) + Phi_y)]
