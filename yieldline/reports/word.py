"""A Word file, which Pandoc makes from HTML."""

import io
import re
import shutil
import subprocess
import zipfile
from base64 import b64decode
from pathlib import Path
from tempfile import TemporaryDirectory

from yieldline.codegen.templates import MARK
from yieldline.derivations.errors import DerivationError, InputError

_SECONDS = 600
_PICTURE = re.compile(r'<img src="data:image/svg\+xml;base64,([^"]*)"')
# Pandoc leaves the page to the reader's program. Formulas are broken for A4 with margins of 25 mm.
_A4 = (
    b'<w:sectPr><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="1417" w:right="1417" '
    b'w:bottom="1417" w:left="1417" w:header="708" w:footer="708" w:gutter="0"/></w:sectPr>'
)
# The style of the text in tables, which fits its columns at 9 points.
_COMPACT = re.compile(rb'(w:styleId="Compact"(?:(?!<w:rPr|</w:style>).)*)</w:style>', re.S)
_NO_BITMAPS = (
    "The figures are SVG alone, which takes Word 2016 or later. For other programs, install "
    "rsvg-convert (on Debian: librsvg2-bin) and run this again."
)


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
    command = [pandoc(), "--from=html", "--to=docx", "--dpi=200", "-Mlang=en-GB", "-o", "out.docx"]
    with TemporaryDirectory() as folder:
        source = _with_files(html, Path(folder)).encode()
        try:
            done = subprocess.run(
                command, input=source, cwd=folder, capture_output=True, timeout=_SECONDS
            )
        except (OSError, subprocess.TimeoutExpired) as error:
            raise DerivationError(f"Pandoc did not finish: {error}. Install it anew.") from None
        log = " ".join(done.stderr.decode(errors="replace").split())
        # Pandoc would leave such a formula as its source, and go on.
        if done.returncode or "Could not convert TeX math" in log:
            raise DerivationError(f"Pandoc failed: {log[:400]} Install version 2.17 or later.")
        return _finished(Path(folder) / "out.docx"), [_NO_BITMAPS] * ("rsvg-convert" in log)


def _with_files(html: str, folder: Path) -> str:
    """Pandoc adds a bitmap, for programs that show no SVG, only to a picture from a file."""

    def saved(picture: re.Match[str]) -> str:
        name, svg = f"figure-{picture.start()}.svg", b64decode(picture[1])
        (folder / name).write_bytes(svg)
        inches = min(int(re.findall(rb'width="(\d+)"', svg)[0]) / 110, 5.5)
        return f'<img src="{name}" width="{inches:.2f}in"'

    return _PICTURE.sub(saved, html)


def _finished(path: Path) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(path) as made, zipfile.ZipFile(file, "w") as archive:
        for part in made.infolist():
            content = made.read(part)
            if part.filename == "word/document.xml":
                content = re.sub(rb"<w:sectPr ?/>", _A4, content)
            if part.filename == "word/styles.xml":
                content = _COMPACT.sub(rb'\1<w:rPr><w:sz w:val="18"/></w:rPr></w:style>', content)
            archive.writestr(part, content)
        # Word drops this when it saves, so that a file which has been worked on is kept.
        archive.comment = MARK.encode()
    return file.getvalue()
