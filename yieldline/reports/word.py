"""A Word file, which Pandoc makes from HTML."""

import io
import shutil
import subprocess
import zipfile

from yieldline.codegen.templates import MARK
from yieldline.derivations.errors import DerivationError, InputError

_SECONDS = 600


def pandoc() -> str:
    """Its path. Raises InputError if there is none."""
    if found := shutil.which("pandoc"):
        return found
    raise InputError(
        "A Word file takes Pandoc, which is not on the path. Install it from pandoc.org (on "
        "Debian: apt install pandoc librsvg2-bin), or ask for .html, .tex or .pdf."
    )


def word_file(html: str) -> tuple[bytes, list[str]]:
    """Also notes on what a reader may miss in it."""
    command = [pandoc(), "--from=html", "--to=docx", "--output=-", "--metadata=lang:en-GB"]
    try:
        done = subprocess.run(command, input=html.encode(), capture_output=True, timeout=_SECONDS)
    except (OSError, subprocess.TimeoutExpired) as error:
        raise DerivationError(f"Pandoc did not finish: {error}. Install it anew.") from None
    log = " ".join(done.stderr.decode(errors="replace").split())
    # Pandoc would leave such a formula as its source, and go on.
    if done.returncode or "Could not convert TeX math" in log:
        raise DerivationError(f"Pandoc failed: {log[:400]} Install version 2.17 or later.")
    file = io.BytesIO(done.stdout)
    # Word drops this when it saves, so that a file which has been worked on is kept.
    with zipfile.ZipFile(file, "a") as archive:
        archive.comment = MARK.encode()
    note = "The figures are SVG alone, which takes Word 2016. For older ones, install rsvg-convert."
    return file.getvalue(), [note] * ("rsvg-convert" in log)
