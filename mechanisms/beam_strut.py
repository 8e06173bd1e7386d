"""Shear in a beam without stirrups, carried by one strut."""

from yieldline.mechanisms._beams import arch
from yieldline.mechanisms._common import HOANG

beam_strut = arch(title="Strut in a beam without stirrups", source=f"{HOANG}, equations (a) to (d)")
