"""Nielsen 1979 prints no formula for this result."""

from yieldline import Printed

REASON = "the paper states the materials of the section, and prints no formula for its moment"

printed = [Printed.not_derivable("nielsen1979", "3.3, section", REASON)]
