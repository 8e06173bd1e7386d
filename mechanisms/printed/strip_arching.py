"""Nielsen 1979 prints no formula for this result."""

from yieldline import Printed

REASON = "the paper describes the method, and does not treat a strip"

printed = [Printed.not_derivable("nielsen1979", "9, strip", REASON)]
