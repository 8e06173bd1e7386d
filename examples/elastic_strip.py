"""Elastic stresses under a strip load on a long prism, and the failure that they first reach.

After Jensen (1977), section 6.2. It needs scikit-fem. Run: python examples/elastic_strip.py
"""

import numpy as np
import skfem as fem
import sympy as sp
from skfem.helpers import sym_grad
from skfem.models.elasticity import linear_elasticity, linear_stress

import yieldline as yl

# Lamé's constants in plane stress, for Poisson's ratio 0.2. The stresses do not depend on them.
LAME = (0.5, 1.0)
concrete = yl.ModifiedCoulomb(f_c=1, f_t=0.1, phi=sp.atan(sp.Rational(3, 4)))


def stresses(a):
    """In half a prism of width 2, with y downwards, under a stress of 1 over a width 2 a."""
    across = np.append(np.linspace(0, a, 13), a + (1 - a) * np.linspace(0, 1, 25)[1:] ** 2)
    mesh = fem.MeshQuad.init_tensor(across, 4 * np.linspace(0, 1, 61) ** 3)
    basis = fem.Basis(mesh, fem.ElementVector(fem.ElementQuad2()))
    strip = basis.boundary(lambda x: (x[1] == 0) & (x[0] < a))
    load = fem.LinearForm(lambda v, _: v[1]).assemble(strip)
    held = [basis.get_dofs(lambda x: x[0] == 0).all("u^1")]
    held += [basis.get_dofs(lambda x: x[1] == 4).all("u^2")]
    stiffness = linear_elasticity(*LAME).assemble(basis)
    moves = fem.solve(*fem.condense(stiffness, load, D=np.concatenate(held)))
    stress = linear_stress(*LAME)(sym_grad(basis.interpolate(moves)))
    return basis.global_coordinates()[0].ravel(), stress.reshape(2, 2, -1)


def failure(a):
    """The greatest transverse tension on the axis, then σ/f_c at sliding and at separation."""
    x, stress = stresses(a)
    on_axis = stress[..., x < a / 48]
    # As Jensen does, this takes the third principal stress to lie between those in the plane.
    least, greatest = np.linalg.eigvalsh(on_axis.transpose(2, 0, 1)).T
    loads = []
    for limit in concrete.inequalities:
        used = sp.lambdify(concrete.stresses, limit.lts / limit.gts)
        loads.append(1 / used(greatest, greatest, least).max())
    return on_axis[0, 0].max(), *loads


if __name__ == "__main__":
    print("a/b   tension  sliding  separation")
    for n in (30, 20, 10, 5, 3):
        print("1/{:<3} {:7.4f} {:8.3f} {:11.3f}".format(n, *failure(1 / n)))
