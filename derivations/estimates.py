"""What every output says of a load that counts on membrane action."""

ESTIMATE = "estimate"
ESTIMATE_WORDS = (
    "an estimate of membrane action and no bound: elastic deformation, which is neglected, keeps a "
    "restrained slab below its rigid-plastic peak"
)


def notes_on(bound: str) -> list[str]:
    """What must be said beside a number of this kind."""
    return [f"The load is {ESTIMATE_WORDS}."] * (bound == ESTIMATE)
