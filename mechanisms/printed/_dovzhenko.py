"""What Dovzhenko's equations 4, 6, 8 and 9 share."""

from sympy import Expr, Rational, pi, sqrt, tan

from yieldline import (
    BalandinGeniev,
    Block,
    Force,
    Joint,
    Mechanism,
    SurfaceCondition,
    angle,
    force,
    length,
    ratio,
)
from yieldline.mechanisms._common import f_c, lesser_f_t

D = "dovzhenko2016"
f_t = lesser_f_t
m, chi = f_c - f_t, f_t / f_c
B = sqrt((1 + chi / (1 - chi) ** 2) / 3)


def bracket(k: Expr, slope: Expr) -> Expr:
    """The bracket of these equations as it should be."""
    return m * (
        2 * B * sqrt((k - slope) ** 2 + Rational(1, 4) * (k * slope + 1) ** 2) - (k - slope)
    )


def as_printed(k: Expr, slope: Expr, shear: Expr, stray: int = 0) -> Expr:
    """The copy sets the bracket as a fraction."""
    return m * (2 * B * sqrt((k - slope) ** 2 + Rational(1, 4) * shear**2) - stray) / -(k - slope)


h, b = length("h", "height"), length("b", "thickness")
delta, k = (
    ratio("delta", "offset of the line's ends, over h", at_least=0),
    ratio("k", "V_x/V_y", at_least=0),
)
alpha = angle("alpha", "lean of the tensile part", above=0, below=pi / 2)
beta = angle("beta", "lean of the compressed part", above=0, below=pi / 2)
P = force("P", "force on the line")

_compressed = h * (tan(alpha) - delta) / (tan(alpha) + tan(beta))
_head, _kink, _foot = (0, h), (-_compressed * tan(beta), h - _compressed), (delta * h, 0)
_left, _right = _kink[0] - h, _foot[0] + h

# The paper charges the tensile part f_t ΔV_n and lets it slip for nothing. That is less than
# its own criterion dissipates there, so this work equation is no upper bound for that criterion.
_free_slip = SurfaceCondition("tension without shear", lambda sigma, tau: [sigma <= f_t, tau <= 0])
broken_line = Mechanism(
    Block([_head, (_left, h), (_left, 0), _foot, _kink], moves=(0, -1), label="middle"),
    Block([_head, _kink, _foot, (_right, 0), (_right, h)], moves=(k, 0), label="side"),
    Joint(on=[_kink, _foot], material=_free_slip, label="tensile part"),
    material=BalandinGeniev(f_c, f_t).plane_stress(),
    thickness=b,
    load=Force(P, at=(_left, h), direction=(0, -1)),
    requires=[tan(alpha) >= delta],
)
