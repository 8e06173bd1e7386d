"""Nielsen 1979 prints no formula for this result."""

from yieldline import Printed

REASON = "the paper gives only the type of the curve, in a figure that the copy lacks"

printed = [Printed.not_derivable("nielsen1979", "figure 9.3", REASON)]
