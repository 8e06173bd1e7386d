"""Nielsen 1979 prints no formula for this result."""

from yieldline import Printed

REASON = "the paper describes this case, and prints no formula for it"

printed = [Printed.not_derivable("nielsen1979", "9, cone", REASON)]
