from push_off import T, alpha, b, f_c, h, push_off
from sympy import sin, sqrt

from yieldline import Printed

P, Phi = push_off.load[0].size, T / (b * h * f_c)
capacity = b * h * f_c * sqrt(Phi * (1 - Phi))

printed = [
    Printed.work("paper", "1", "bar", T * sin(alpha)),
    Printed.result("paper", "2", sin(alpha), 1 - Phi, correction=1 - 2 * Phi),
    Printed.result("paper", "3", P, capacity),
    Printed.limit("paper", "4", Phi <= 0.5, of=capacity),
]
