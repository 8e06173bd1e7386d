"""The equations that the papers print, one file for each mechanism.

They are model-labelled transcriptions of scanned copies, in the declaration's symbols and with
the velocity taken as 1. A difference may be a misprint or damage in the scan.
"""

from yieldline.mechanisms import _common

# The source of a formula that is well known, but that none of these works prints.
KNOWN = "the common results of yield-line theory"

REFERENCES = {
    "braestrup1979": _common.BRAESTRUP,
    "braestrup1981": _common.BRAESTRUP_1981,
    "dovzhenko2016": _common.DOVZHENKO,
    "hoang2000": _common.HOANG,
    "jensen1977": _common.JENSEN,
    "nielsen1979": _common.NIELSEN,
}
