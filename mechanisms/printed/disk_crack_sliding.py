"""Hoang 2000: the upper bound for sliding in an initial crack."""

from sympy import Rational, tan

from yieldline import Crack, Printed
from yieldline.mechanisms._common import c, f_c, positive_phi
from yieldline.mechanisms._disks import Phi_y, tau
from yieldline.mechanisms.printed import _probes

H = "hoang2000"
# His primed c and φ are those of the crack.
section = _probes.sheared(Crack(c, positive_phi))

printed = [
    Printed.result(
        H, "2.11", _probes.tau, c - _probes.sigma * tan(positive_phi), where=True, mechanism=section
    ),
    Printed.result(H, "4.21", tau / f_c, Rational(1, 8) + Phi_y),
]
