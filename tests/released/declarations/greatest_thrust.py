"""A wall holds whichever of two wedges pushes harder."""

import yieldline as yl

H = yl.length("H", "height of the wall", typical=4)
gamma = yl.quantity("gamma", "weight for each unit of volume", force=1, length=-3, typical=18)
c = yl.stress("c", "cohesion", typical=5)
P = yl.quantity("P", "thrust on each unit of the wall", force=1, length=-1)


def wedge(width):
    return yl.Mechanism(
        yl.Block([(0, 0), (width * H, H), (0, H)], moves=(-width, -1), label="wedge"),
        yl.Weight(gamma),
        material=yl.Tresca(c).plane_strain(),
        surface=[(0, 0), (0, H), (3 * H, H)],
        load=yl.Force(P, at=(0, H / 3), direction=(1, 0), label="wall"),
        maximise_over=[],
    )


greatest_thrust = yl.Greatest({"steep": wedge(1), "flat": wedge(2)}, title="Two wedges")
