"""The equations that the papers print, one file for each mechanism.

They are model-labelled transcriptions of scanned copies, in the declaration's symbols and with
the velocity taken as 1. A difference may be a misprint or damage in the scan.
"""
