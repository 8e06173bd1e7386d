"""Empirical formulas: the only ones in yieldline that are typed in, not derived or verified.

Numbers give a float and arrays broadcast. NaN or a value out of range raises ValueError. To catch
wrong units, even where a source states no range: f_c is 5 to 200 MPa, f_y 100 to 2500 MPa, rho a
fraction up to 0.1, and a depth in metres 0.02 to 5. The transcriptions are model-labelled.

Jensen (1977): B. C. Jensen, Some Applications of Plastic Analysis to Plain and Reinforced
    Concrete, Report 123, Institute of Building Design, Technical University of Denmark.
Braestrup (1979): M. W. Braestrup, Punching Shear in Concrete Slabs, IABSE Reports 28.
Hoang (2000): L. C. Hoang, Yield Conditions for Cracked Reinforced Concrete Disks, Report R 66,
    Department of Structural Engineering and Materials, Technical University of Denmark.
"""

from collections.abc import Callable
from functools import partial, wraps
from typing import Any, ParamSpec

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = [
    "beam_shear_zhang",
    "bearing_bauschinger",
    "bearing_jensen",
    "bearing_reinforced",
    "bearing_stirrup",
    "bearing_stirrup_edge",
    "bearing_stirrup_pair",
    "bearing_wastlund",
    "floor_wall_strength",
    "keyed_joint_shear",
    "nu_beam",
    "nu_disk",
    "nu_punching",
    "punching_stress_aci_318_71",
    "punching_stress_braestrup",
    "punching_stress_ceb_fip_1978",
    "punching_stress_cp_110",
    "punching_stress_ds_411",
    "shear_friction_birkeland",
    "shear_friction_hermansen_cowan",
    "shear_friction_mattock",
    "shear_friction_mattock_hawkins",
]

_Array = NDArray[np.float64]
_Result = float | _Array
_Inputs = ParamSpec("_Inputs")
_ROUNDING = 1e-12  # A ratio that lies on a limit must not be refused for its last digit.


def _formula(function: Callable[_Inputs, Any]) -> Callable[_Inputs, _Result]:
    @wraps(function)
    def evaluate(*args: _Inputs.args, **kwargs: _Inputs.kwargs) -> _Result:
        try:
            with np.errstate(all="raise", under="ignore"):
                result = function(*args, **kwargs)
        except FloatingPointError:
            raise ValueError("The inputs are too large or too small for floating point.") from None
        return result if np.ndim(result) else float(result)

    return evaluate


def _has_unit(value: Any) -> bool:
    """NumPy would strip a Pint quantity, also one in a list, a Series or a DataArray."""
    if isinstance(value, list | tuple):
        return any(map(_has_unit, value))
    holders = (value, getattr(value, "dtype", None), getattr(value, "data", None))
    return any(hasattr(type(each), "units") for each in holders)


def _within(
    name: str, value: Any, unit: str, low: float = 0, high: float = np.inf, *, above: bool = False
) -> _Array:
    """Return the value as floats if all are finite and in range. `above` excludes `low`."""
    if _has_unit(value):
        raise ValueError(f"{name} has a unit. Give a bare number, {unit}, or use yieldline.solve.")
    if np.asarray(value).dtype.kind not in "iuf" or np.ma.is_masked(value):
        raise ValueError(f"{name} must be a real number or an unmasked array of them.")
    x = np.asarray(value, dtype=float)
    good = x > low if above else x >= low * (1 - _ROUNDING)
    good &= np.isfinite(x) & (x <= high * (1 + _ROUNDING))
    if good.all():
        return x
    index = tuple(int(i) for i in np.argwhere(~good)[0])
    where = f" at index {index[0] if x.ndim == 1 else index}" if index else ""
    lower = f"{'greater than' if above else 'at least'} {low:g}"
    upper = f"at most {high:g}" if high < np.inf else "finite"
    got = f"got {name} = {x[index]:.13g}{where}"
    raise ValueError(f"{name} must be {lower} and {upper}, {unit} ({got}).")


_RATIO, _SAME = "without unit", "in the same unit as the other lengths"
_length = partial(_within, unit=_SAME, above=True)
_depth = partial(_within, unit="in m", low=0.02, high=5)
_load = partial(_within, "P", unit="in any unit of force")
_f_c = partial(_within, "f_c", unit="in MPa", low=5, high=200)
_rho = partial(_within, "rho", unit="as a fraction, not per cent", high=0.1)


def _clamping(rho: ArrayLike, f_y: ArrayLike) -> _Array:
    return _rho(rho, above=True) * _within("f_y", f_y, "in MPa", 100, 2500)


def _jensen(f_c: ArrayLike, ratio: ArrayLike, name: str) -> _Array:
    """Equation (6-33) with its range. `name` is what an error calls the ratio of areas."""
    root = np.sqrt(_within(name, ratio, _RATIO, 1, 180))
    return _f_c(f_c, low=15, high=40) * (0.2 + 0.8 * root)


def _loop_ratio(D: _Array, d: _Array, width: ArrayLike = np.inf) -> _Array:
    """F/(d D), where F is the part of a half circle within `width` of its diameter, D + d."""
    radius = (D + d) / 2
    s = np.minimum(np.divide(width, radius), 1)
    return (radius / D) * (radius / d) * (np.arcsin(s) + s * np.sqrt(1 - s * s))


@_formula
def bearing_bauschinger(*, f_full: ArrayLike, area_ratio: ArrayLike) -> _Result:
    """Empirical: bearing strength by Bauschinger's cube root, in the unit of f_full.

    f_full cbrt(area_ratio); Jensen (1977), (6-31), whose copy shows the root's 3 as a power.
    f_full is the strength with the whole face loaded. area_ratio >= 1 is the area concentric with
    the load over the loaded area. No range is stated; DS 411's limit of 2 f_c is not applied.
    """
    f_full = _within("f_full", f_full, "in any unit of stress", above=True)
    return f_full * np.cbrt(_within("area_ratio", area_ratio, _RATIO, 1))


@_formula
def bearing_wastlund(*, f_full: ArrayLike, area_ratio: ArrayLike) -> _Result:
    """Empirical: bearing strength by Wästlund's square root, in the unit of f_full.

    0.765 f_full sqrt(area_ratio), for area_ratio > 5; Jensen (1977), (6-32). The inputs are those
    of `bearing_bauschinger`: the copy's sigma_T is read as the sigma_F of (6-31).
    """
    f_full = _within("f_full", f_full, "in any unit of stress", above=True)
    return 0.765 * f_full * np.sqrt(_within("area_ratio", area_ratio, _RATIO, 5, above=True))


@_formula
def bearing_jensen(*, f_c: ArrayLike, area_ratio: ArrayLike) -> _Result:
    """Empirical: bearing strength of plain concrete by Jensen's regression, in MPa.

    f_c (0.2 + 0.8 sqrt(area_ratio)), for f_c of 15 to 40 MPa and area_ratio of 1 to 180; Jensen
    (1977), (6-33). area_ratio is the concentric area that a 1:2 spread reaches over the loaded
    area. Jensen's cautious limit of 5 f_c, reached at area_ratio = 36, is not applied.
    """
    return _jensen(f_c, area_ratio, "area_ratio")


@_formula
def bearing_reinforced(*, f_c: ArrayLike, area_ratio: ArrayLike, Phi: ArrayLike) -> _Result:
    """Empirical: bearing strength under a strip with transverse bars, in MPa.

    The greater of `bearing_jensen`, whose range holds, and f_c (2.6 Phi + 1.2); Jensen (1977),
    (7-12). Phi is the bars' yield force over f_c times the loaded area. No range is stated for it;
    0 < Phi <= 2 keeps out per cent. The tests had area_ratio = 5. Outside 0.31 < Phi < 0.77 the
    line lies above the upper bound (7-10) that it stands for, so it is unsafe there.
    """
    line = 2.6 * _within("Phi", Phi, "as a fraction, not per cent", 0, 2, above=True) + 1.2
    return np.maximum(_jensen(f_c, area_ratio, "area_ratio"), _f_c(f_c) * line)


@_formula
def floor_wall_strength(*, f_c: ArrayLike, a: ArrayLike, t: ArrayLike) -> _Result:
    """Empirical: capacity of a floor-wall connection over the wall's whole section, in MPa.

    P/(t l) = f_c (0.15 a/t + 0.6 sqrt(a/t)); Jensen (1977), example 6.1 (c), whose copy garbles
    t l f_c. The joint's mean width a and the wall's thickness t share any unit; l is the length.
    No range is stated, so that of (6-33) holds: the wall's f_c is 15 to 40 MPa, t/a is 1 to 180.
    """
    ratio = _length("t", t) / _length("a", a)
    return 0.75 * _jensen(f_c, ratio, "t/a") / ratio


@_formula
def bearing_stirrup(*, f_c: ArrayLike, D: ArrayLike, d: ArrayLike) -> _Result:
    """Empirical: splitting pressure inside opposed stirrup loops, in MPa.

    Jensen (1977), example 6.2, case 1: (6-33) with the areas pi (D + d)^2/8 and d D; the copy has
    D_1 + d_2. The opening's diameter D and the bar's d share any unit. Each leg then carries
    pressure * d D/2. No range is stated, so that of `bearing_jensen` holds. It rests on 4 tests.
    """
    return _jensen(f_c, _loop_ratio(_length("D", D), _length("d", d)), "the area ratio of D and d")


@_formula
def bearing_stirrup_edge(*, f_c: ArrayLike, D: ArrayLike, d: ArrayLike, a: ArrayLike) -> _Result:
    """Empirical: splitting pressure inside stirrup loops near a free side, in MPa.

    Jensen (1977), example 6.2, case 2; units and range as `bearing_stirrup`. a >= d/2 runs from the
    side to the bar's centre. The half circle loses a segment of height (D + d)/2 - 2 a, where the
    copy has d + d. It rests on 1 test.
    """
    D, d, a = _length("D", D), _length("d", d), _length("a", a)
    _within("a/d", a / d, _RATIO, 0.5)
    return _jensen(f_c, _loop_ratio(D, d, 2 * a), "the area ratio of D, d and a")


@_formula
def bearing_stirrup_pair(*, f_c: ArrayLike, D: ArrayLike, d: ArrayLike, e: ArrayLike) -> _Result:
    """Empirical: splitting pressure inside two adjacent sets of stirrup loops, in MPa.

    Jensen (1977), example 6.2, case 3; units and range as `bearing_stirrup`. e >= 0 is the clear
    gap between the sets, as inferred from the width e + d in (h). All 4 tests fell short, at 0.68
    to 0.91 of the result. The copy's table 6.6 has stresses ten times too large.
    """
    D, d, e = _length("D", D), _length("d", d), _within("e", e, _SAME)
    ratio = (_loop_ratio(D, d) + _loop_ratio(D, d, e + d)) / 2
    return _jensen(f_c, ratio, "the area ratio of D, d and e")


@_formula
def keyed_joint_shear(
    *, rho: ArrayLike, f_y: ArrayLike, f_c: ArrayLike, key_ratio: ArrayLike
) -> _Result:
    """Empirical: shear strength of a keyed joint over its whole section, in MPa.

    0.09 key_ratio f_c + rho f_y, for rho f_y/f_c of 0.01 to 0.08; Jensen (1977), example 5.3 (d).
    f_y and the mortar's f_c are in MPa. 0 < key_ratio <= 1 is the keys' share of the section.
    """
    steel, f_c = _clamping(rho, f_y), _f_c(f_c)
    _within("rho*f_y/f_c", steel / f_c, _RATIO, 0.01, 0.08)
    return 0.09 * _within("key_ratio", key_ratio, _RATIO, 0, 1, above=True) * f_c + steel


@_formula
def shear_friction_birkeland(
    *, rho: ArrayLike, f_y: ArrayLike, f_c: ArrayLike, tan_psi: ArrayLike
) -> _Result:
    """Empirical: shear-friction strength by Birkeland and Birkeland, in MPa.

    rho f_y tan_psi; Jensen (1977), example 5.4 (b). Stresses are in MPa. Both quoted caps apply:
    5.5 MPa and the later 0.2 f_c. tan_psi is 0.7 (smooth joint) to 1.7 (monolithic); rough is 1.4.
    """
    friction = _clamping(rho, f_y) * _within("tan_psi", tan_psi, _RATIO, 0.7, 1.7)
    return np.minimum(friction, np.minimum(5.5, 0.2 * _f_c(f_c)))


@_formula
def shear_friction_mattock_hawkins(*, rho: ArrayLike, f_y: ArrayLike, f_c: ArrayLike) -> _Result:
    """Empirical: shear strength of a cracked plane by Mattock and Hawkins, in MPa.

    1.38 + 0.8 rho f_y, capped at 0.3 f_c; Jensen (1977), example 5.4 (c). Stresses are in MPa.
    No other range is stated, but a crack needs bars to carry shear: rho > 0.
    """
    return np.minimum(1.38 + 0.8 * _clamping(rho, f_y), 0.3 * _f_c(f_c))


@_formula
def shear_friction_mattock(*, rho: ArrayLike, f_y: ArrayLike, f_c: ArrayLike) -> _Result:
    """Empirical: shear strength of a cracked plane by Mattock, in MPa.

    2.76 + 0.8 rho f_y, capped at 0.3 f_c, for rho f_y >= 1.38; Jensen (1977), example 5.4 (d).
    Stresses are in MPa. The copy has <= 1.38, which would leave the cap idle for f_c > 13 MPa;
    the reversal has not been checked against Mattock's paper.
    """
    steel = _within("rho*f_y", _clamping(rho, f_y), "in MPa", 1.38)
    return np.minimum(2.76 + 0.8 * steel, 0.3 * _f_c(f_c))


@_formula
def shear_friction_hermansen_cowan(*, rho: ArrayLike, f_y: ArrayLike, c: ArrayLike) -> _Result:
    """Empirical: shear strength of an uncracked plane by Hermansen and Cowan, in MPa.

    c + 0.8 rho f_y; Jensen (1977), example 5.4 (e). Stresses are in MPa. The apparent cohesion c
    (0 to 20, to catch wrong units) is 4 for push-off specimens and brackets. No range or cap is
    stated, though Jensen finds that a straight line fits only a narrow band of reinforcement.
    """
    return _within("c", c, "in MPa", 0, 20) + 0.8 * _clamping(rho, f_y)


@_formula
def nu_disk(*, f_c: ArrayLike) -> _Result:
    """Empirical: effectiveness factor of a cracked disk in shear, without crack sliding.

    1.9/f_c^0.34 with f_c in MPa, capped at 1; Hoang (2000), (3.127). No range is stated.
    """
    return np.minimum(1.9 / _f_c(f_c) ** 0.34, 1)


@_formula
def nu_beam(*, f_c: ArrayLike, h: ArrayLike, rho: ArrayLike) -> _Result:
    """Empirical: effectiveness factor of a beam without stirrups, without crack sliding.

    0.88 (1 + 1/sqrt(h)) (1 + 26 rho)/sqrt(f_c); Hoang (2000), footnote 16. f_c is in MPa, the depth
    h in m, and rho is the longitudinal steel ratio. No range or cap is stated: it can exceed 1.
    """
    return 0.88 * (1 + 1 / np.sqrt(_depth("h", h))) * (1 + 26 * _rho(rho)) / np.sqrt(_f_c(f_c))


@_formula
def nu_punching(*, f_c: ArrayLike) -> _Result:
    """Empirical: effectiveness factor for the plastic punching solution with f_t = 0.

    4.22/sqrt(f_c) with f_c in MPa; Braestrup (1979), section 8. No range or cap is stated: it
    exceeds 1 below 17.8 MPa.
    """
    return 4.22 / np.sqrt(_f_c(f_c))


@_formula
def beam_shear_zhang(*, f_c: ArrayLike, a: ArrayLike, h: ArrayLike, rho: ArrayLike) -> _Result:
    """Empirical: shear strength V/(b h) of a beam without stirrups by Zhang, in MPa.

    nu f_c (sqrt(1 + x^2) - x)/4, where x is a/h up to 2 and 0.26 a/h + 1.48 beyond; Hoang (2000),
    (h) and (i), which the copy labels (1). nu is `nu_beam`, whose units hold; the clear shear span
    a is in m, up to 50. No range is stated. Tests scatter widely for a/h < 2.
    """
    span = _within("a", a, "in m", 0, 50) / _depth("h", h)
    x = np.where(span <= 2, span, 0.26 * span + 1.48)
    return nu_beam(f_c=f_c, h=h, rho=rho) * _f_c(f_c) / (4 * (np.hypot(1, x) + x))


def _on_perimeter(P: ArrayLike, p: ArrayLike, d: ArrayLike, least: float = np.pi) -> _Array:
    """P/(p d). `least` is p/d for a point load, below which no control perimeter can be."""
    p, d = _length("p", p), _length("d", d)
    _within("p/d", p / d, "with p and d in the same unit", least)
    return _load(P) / (p * d)


@_formula
def punching_stress_braestrup(*, P: ArrayLike, d_0: ArrayLike, h: ArrayLike) -> _Result:
    """Empirical: nominal punching stress at one slab depth from a round load (not a strength).

    P/(pi (d_0 + 2 h) h), for the load P, its diameter d_0 and the total depth h; Braestrup (1979),
    (19). Units are any consistent set. No range is stated.
    """
    h = _length("h", h)
    return _load(P) / (np.pi * (_within("d_0", d_0, _SAME) + 2 * h) * h)


@_formula
def punching_stress_ceb_fip_1978(
    *, P: ArrayLike, p: ArrayLike, d: ArrayLike, rho: ArrayLike
) -> _Result:
    """Empirical: nominal punching stress of the 1978 CEB-FIP Model Code (not a strength).

    P/(kappa (1 + 50 rho) p d), kappa = max(1.5 - d, 1); Braestrup (1979), section 7. The effective
    depth d and the shortest convex perimeter p at d/2 from the load (pi d to 100) are in m, so P
    in MN gives MPa. rho, the geometric mean of both directions, counts up to 0.008. No other range
    is stated. The 1.5 is the copy's and has not been checked against the code.
    """
    d, p = _depth("d", d), _within("p", p, "in m", 0, 100, above=True)
    factor = np.maximum(1.5 - d, 1) * (1 + 50 * np.minimum(_rho(rho), 0.008))
    return _on_perimeter(P, p, d) / factor


@_formula
def punching_stress_aci_318_71(*, P: ArrayLike, p: ArrayLike, d: ArrayLike) -> _Result:
    """Empirical: nominal punching stress of ACI 318-71 (not a strength).

    P/(0.85 p d); Braestrup (1979), section 7. d is the effective depth and p >= pi d the shortest
    perimeter at d/2 from the load. Units are any consistent set. No range is stated.
    """
    return _on_perimeter(P, p, d) / 0.85


@_formula
def punching_stress_cp_110(*, P: ArrayLike, p: ArrayLike, d: ArrayLike, xi_s: ArrayLike) -> _Result:
    """Empirical: nominal punching stress of CP 110, 1972 (not a strength).

    P/(xi_s p d); Braestrup (1979), section 7. d is the effective depth and p >= 3 pi d the shortest
    perimeter at 1.5 total depths from the load. Units are any consistent set. Take the depth
    factor xi_s >= 1 from the code's table. No other range is stated.
    """
    return _on_perimeter(P, p, d, 3 * np.pi) / _within("xi_s", xi_s, _RATIO, 1)


@_formula
def punching_stress_ds_411(*, P: ArrayLike, p: ArrayLike, h: ArrayLike) -> _Result:
    """Empirical: nominal punching stress of DS 411, 1976 (not a strength).

    P/(p h); Braestrup (1979), section 7. h is the total depth. The perimeter p has the load's shape
    and lies one effective depth from it. Units are any consistent set. No range is stated.
    """
    return _load(P) / (_length("p", p) * _length("h", h))
