"""The errors that users see."""


class InputError(ValueError):
    """The input is at fault. The message lists every fault found, each with its remedy."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        if len(self.faults) == 1:
            return self.faults[0]
        return "\n".join([f"{len(self.faults)} faults:", *(f"- {f}" for f in self.faults)])


class DerivationError(RuntimeError):
    """The input is sound, but no result could be derived and verified."""


class UndecidedError(Exception):
    """The symbolic route cannot go on. The minimiser then takes the numerical one."""
