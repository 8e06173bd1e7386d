"""Why some inputs have no load, in the words that every language gives."""

from dataclasses import dataclass

from yieldline.codegen.document.record import Result
from yieldline.codegen.program.record import Check, Program
from yieldline.codegen.python.numpy_code import BareCode, identifier

# Each reason is in pieces that fit a line. The braces are for the inputs.
Reason = tuple[str, ...]
DEAD_LOAD: Reason = ("The body fails under its dead load alone{}. Reduce that load.",)
NO_MOTION: Reason = (
    "No motion is admissible{}: the mechanism, a load or a bar does not fit in the ",
    "body, or the load overflows. The derivation lists the limits.",
)
_NO_FIELD: Reason = (
    "No stress field is safe{}: what is given lies outside the yield surface. ",
    "Reduce it, or add strength.",
)


@dataclass(frozen=True)
class Failures:
    """Where the least is minus infinity, if that has words of its own, and where there is none."""

    unbounded: Reason
    nothing: Reason


def sentence(reason: Reason) -> str:
    """Without the inputs."""
    return "".join(reason).format("")


def failures_of(result: Result) -> Failures:
    if result.resists:
        words = f"No {result.noun} holds the body{{}}: it fails however great that is."
        return Failures((words,), NO_MOTION)
    if result.bound in ("upper bound", "estimate"):
        return Failures((), NO_MOTION)
    return Failures(("Nothing limits the load{}. Give the field a further material.",), _NO_FIELD)


def demand_of(check: Check, program: Program) -> str:
    """What a check asks of the inputs, as a sentence without its stop."""
    if check.requirement is None:
        return identifier(check.symbols[0].name) + check.words
    return f"The inputs must meet {BareCode(program.quantities)(check.requirement)}{check.words}"
