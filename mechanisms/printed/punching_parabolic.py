"""Braestrup 1981 proposes the envelope, and prints no load for it."""

from yieldline import Printed

printed = [
    Printed.not_derivable("braestrup1981", "section 8", "it proposes this analysis in words alone")
]
