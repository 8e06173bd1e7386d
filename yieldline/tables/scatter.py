"""Plot tests against predictions."""

import io
from typing import TYPE_CHECKING, Any

import numpy as np

from yieldline.codegen.templates import MARK
from yieldline.extras import import_extra

if TYPE_CHECKING:
    from yieldline.tables.calibration import Calibration

# Okabe and Ito's colours, which colour-blind readers can tell apart.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MARKERS = "os^Dv"
_STYLE = {"svg.fonttype": "none", "svg.hashsalt": MARK, "font.size": 9, "text.parse_math": False}


def plotted(result: "Calibration", f_c: np.ndarray | None, title: str, kind: str) -> bytes:
    """The content of a file of that kind: svg, png or pdf."""
    matplotlib = import_extra("matplotlib", "plots", "A plot")
    figures = import_extra("matplotlib.figure", "plots", "A plot")
    with matplotlib.rc_context(_STYLE):
        count = 1 if f_c is None else 2
        figure = figures.Figure(figsize=(4.6 * count, 4.6), layout="constrained")
        panels = figure.subplots(1, count, squeeze=False)[0]
        overall = result.overall
        spread = "" if overall.cov is None else f", CoV {100 * overall.cov:.1f} %"
        figure.suptitle(f"{title}\nn = {overall.count}, mean {overall.mean:.3f}{spread}")
        _loads(panels[0], result, matplotlib.ticker)
        if f_c is not None:
            _ratios(panels[1], result, f_c)
        file = io.BytesIO()
        metadata = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {"Software": MARK}}
        figure.savefig(file, format=kind, dpi=150, metadata=metadata[kind])
    content = file.getvalue()
    if kind == "svg":
        return f"<!-- {MARK} -->\n".encode() + content[content.index(b"<svg") :]
    return content + f"% {MARK}\n".encode() * (kind == "pdf")


def _points(panel: Any, result: "Calibration", x: np.ndarray, y: np.ndarray, named: bool) -> None:
    for index, (number, each) in enumerate(result.regimes.items()):
        panel.plot(
            x[result.regime == number],
            y[result.regime == number],
            _MARKERS[index % len(_MARKERS)],
            color=_COLOURS[index % len(_COLOURS)],
            markersize=3.5,
            markeredgewidth=0,
            alpha=0.65,
            rasterized=len(x) > 5000,
            label=f"regime {number} (n = {each.count})" if named else None,
        )
    panel.grid(color="#e4e4e4", linewidth=0.6)


def _labelled(words: str, unit: str | None) -> str:
    return f"{words} [{unit}]" if unit else words


def _loads(panel: Any, result: "Calibration", ticker: Any) -> None:
    both = np.concatenate([result.test, result.predicted])
    is_wide = both.max() > 20 * both.min()
    ends = np.array([both.min() / 1.3, both.max() * 1.3] if is_wide else [0, both.max() * 1.08])
    _points(panel, result, result.predicted, result.test, named=True)
    panel.plot(ends, ends, color="#222", linewidth=0.9, label="test = predicted")
    panel.plot(ends, result.overall.mean * ends, "--", color="#222", linewidth=0.9, label="mean")
    if is_wide:
        panel.set(xscale="log", yscale="log")
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_formatter(ticker.StrMethodFormatter("{x:g}"))
            axis.set_minor_formatter(ticker.NullFormatter())
    unit = result.units.get("load")
    panel.set(
        xlim=ends, ylim=ends, xlabel=_labelled("predicted", unit), ylabel=_labelled("test", unit)
    )
    panel.legend(loc="upper left")


def _ratios(panel: Any, result: "Calibration", f_c: np.ndarray) -> None:
    ratio = result.test / result.predicted
    _points(panel, result, f_c, ratio, named=False)
    panel.axhline(1, color="#222", linewidth=0.9)
    panel.axhline(result.overall.mean, linestyle="--", color="#222", linewidth=0.9, label="mean")
    if result.times_root_f_c:
        k, x = result.times_root_f_c.mean, np.linspace(f_c.min(), f_c.max(), 80)
        panel.plot(x, k / np.sqrt(x), ":", color="#222", linewidth=1.4, label=f"{k:.3g}/√f_c")
    panel.set(xlabel=_labelled("f_c", result.units.get("f_c")), ylabel="test/predicted")
    panel.set_ylim(0, 1.25 * max(ratio.max(), 1))
    panel.legend(loc="upper right")
