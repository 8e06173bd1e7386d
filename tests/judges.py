"""Real programs that judge the exported formats, and the points at which they do."""

import csv
import json
import os
import re
import shutil
import subprocess
from html import unescape

import numpy as np
import pytest
from support import verified_points

from yieldline.derivations.minimiser.verification import across_limits
from yieldline.pipeline.running import module_of


def program(*names):
    """The path of the first that is installed. A test without any is skipped, except in CI."""
    found = next(filter(None, map(shutil.which, names)), None)
    if not found and not os.environ.get("CI"):
        pytest.skip(f"{names[0]} is not installed")
    return found


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=240, **options)
    assert done.returncode == 0, done.stderr[-3000:]
    return done.stdout


def trial_points(derivation):
    """Columns of inputs, and the module's answers and reasons.

    They lie in every regime, at the ends of ranges, and on both sides of each limit down to the
    last digit. The last rows are not valid.
    """
    module, names = module_of(derivation), [q.name for q in derivation.inputs]
    rows = np.array([[p[q.plain] for q in derivation.inputs] for p in verified_points(derivation)])

    def solved(table):
        return module.solve_or_nan(**dict(zip(module._INPUTS, table.T, strict=False)))

    regimes = solved(rows)[0].regime
    firsts = [rows[regimes == each][0] for each in np.unique(regimes)]
    pairs = [(a, b) for n, a in enumerate(firsts) for b in firsts[:n]]
    for halvings in (30, 60) if pairs else ():
        ends = map(np.array, zip(*pairs, strict=True))
        rows = np.vstack([rows, *across_limits(*ends, lambda t: solved(t)[0].regime, halvings)])
    rows = np.vstack([rows, np.where(np.eye(len(names)), -77.0, rows[0])])
    columns = dict(zip(names, rows.T, strict=True))
    return columns | {q.name: np.ones(len(rows)) for q in derivation.cancelled}, *solved(rows)


def assert_agrees(derivation, columns, expected, loads, regimes):
    """To 1e-9. On a limit itself, an answer may be that for an input's neighbouring float."""
    module = module_of(derivation)
    loads, regimes = np.array(loads, dtype=float), np.array(regimes)
    agrees = np.isclose(loads, expected.load, rtol=1e-9, atol=0, equal_nan=True)
    agrees &= regimes == expected.regime
    for row in np.flatnonzero(~agrees):
        shifts = np.random.default_rng(0).uniform(-2e-14, 2e-14, (len(columns), 400))
        near = [values[row] * (1 + s) for values, s in zip(columns.values(), shifts, strict=True)]
        others, _ = module.solve_or_nan(**dict(zip(module._INPUTS, near, strict=True)))
        own = others.load[others.regime == regimes[row]]
        is_between = own.size and own.min() <= loads[row] <= own.max()
        is_close = np.isclose(own, loads[row], rtol=1e-9, atol=0, equal_nan=True).any()
        assert is_between or is_close, (row, loads[row], regimes[row], expected.load[row])


def office(folder, kind, *files):
    """Convert files with LibreOffice, which works out every formula that has no value yet."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    soffice = program("soffice", "libreoffice")
    run(soffice, profile, "--headless", "--convert-to", kind, "--outdir", folder / "out", *files)
    return [folder / "out" / file.with_suffix("." + kind.partition(":")[0]).name for file in files]


def recalculated(folder, *workbooks):
    """The rows of each, by their headings, with all digits."""
    kind = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false"
    texts = (path.read_text("utf-8") for path in office(folder, kind, *workbooks))
    return [list(csv.DictReader(text.splitlines())) for text in texts]


_DRIVER = """<script>
const errors = [];
addEventListener("error", (event) => errors.push(event.message));
const shows = (name, form = document) => form.querySelector(`[data-shows=${name}]`);
function enter(form, selector, value) {
  const field = form.querySelector(selector);
  field.value = value;
  field.dispatchEvent(new Event("input", {bubbles: true}));
}
addEventListener("load", () => {
  let result = null;
  try { result = (() => { %s })(); } catch (error) { errors.push(String(error)); }
  document.body.textContent = JSON.stringify({result, errors});
});
</script></head>"""


def in_browser(page, script):
    """What a script returns in Chromium once the page has loaded. The page must raise nothing."""
    copy = page.with_name("driven.html")
    copy.write_text(page.read_text("utf-8").replace("</head>", _DRIVER % script, 1), "utf-8")
    flags = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    flags += [f"--user-data-dir={page.parent / 'profile'}", "--dump-dom"]
    dom = run(program("chromium", "chromium-browser", "google-chrome"), *flags, copy.as_uri())
    found = json.loads(unescape(re.search(r"<body>(.*)</body>", dom, re.S)[1]))
    assert found["errors"] == [], found["errors"]
    return found["result"]
