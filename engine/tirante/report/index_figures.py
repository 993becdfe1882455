"""The figures of index methods: side by side, against observed damage, and for one building."""

import numpy as np
import pandas as pd

from tirante.arrays import FloatArray
from tirante.report.charts import Figure, Trace, bars, figure, plain, stacked
from tirante.report.formats import percent
from tirante.report.palette import GRADE_COLOURS, INK, MUTED, PRIMARY, method_colour
from tirante.vulnerability.index.comparison import Comparison
from tirante.vulnerability.index.law import vulnerability_of

_HEIGHT = 330
_MOST_POINTS = 5_000


def axis(title: str, **more: object) -> dict[str, object]:
    return {"title": {"text": plain(title)}, "automargin": True, "zeroline": False, **more}


def line(name: str, x: FloatArray, y: FloatArray, **style: object) -> Trace:
    trace: Trace = {"type": "scatter", "mode": "lines", "name": plain(name)}
    return trace | {"x": x, "y": y, "line": {"color": method_colour(name), "width": 2.5, **style}}


def distributions_figure(comparison: Comparison) -> Figure:
    lowest = min(0, 10 * np.floor(comparison.indices.min().min() / 10))
    edges = np.arange(lowest, 101, 10)
    traces = []
    for name, index in comparison.indices.items():
        counts, _ = np.histogram(index, edges, weights=comparison.weights)
        traces.append(line(str(name), edges[:-1] + 5, counts) | {"mode": "lines+markers"})
    x_axis = axis("Index, in bands of 10 (higher is more vulnerable)")
    return figure(traces, _HEIGHT, showlegend=True, xaxis=x_axis, yaxis=axis("Buildings"))


def curves_figure(comparison: Comparison, intensity: float) -> Figure:
    """Each method at its mean index, and the curve that passes through the mean damage seen."""
    steps, traces = np.linspace(5, 12, 71), []
    for name, scores in comparison.scores.items():
        law = scores.method.law
        v = float(vulnerability_of(np.array(comparison.mean(comparison.indices[name].to_numpy()))))
        traces.append(line(name, steps, law.mean_damage(v, steps).round(3)))
    law = next(iter(comparison.scores.values())).method.law
    seen = comparison.mean(comparison.observed)
    if comparison.has_damage and (implied := law.vulnerability_for(seen, intensity)) is not None:
        curve = law.mean_damage(implied, steps).round(3)
        traces.append(line("Implied by the damage", steps, curve, color=INK, dash="dash"))
    marker = {"type": "line", "x0": intensity, "x1": intensity, "y0": 0, "y1": 5}
    return figure(
        traces,
        _HEIGHT,
        showlegend=True,
        shapes=[marker | {"line": {"color": MUTED}}],
        xaxis=axis("Intensity (EMS-98)"),
        yaxis=axis("Mean damage grade", range=[0, 5.1]),
    )


def agreement_figure(
    ids: "pd.Series[str]", x: FloatArray, y: FloatArray, titles: tuple[str, str], colour: str
) -> Figure:
    """A point for each row, with the line on which the two agree."""
    step = -(-len(x) // _MOST_POINTS)
    ends = [min(0, np.nanmin([x, y])), np.nanmax([x, y])]
    points: Trace = {"type": "scatter", "mode": "markers", "x": x[::step], "y": y[::step]}
    points |= {
        "text": list(map(plain, ids.iloc[::step])),
        "hovertemplate": "%{text}<extra></extra>",
    }
    points["marker"] = {"color": colour, "opacity": 0.65, "size": 8 if len(x) < 500 else 4}
    agree = line("", np.array(ends), np.array(ends), color=MUTED, width=1)
    sample = f" (one row in {step})" if step > 1 else ""
    return figure(
        [agree, points],
        _HEIGHT,
        showlegend=False,
        xaxis=axis(titles[0] + sample),
        yaxis=axis(titles[1]),
    )


def pair_figure(comparison: Comparison, first: str, second: str) -> Figure:
    x, y = (comparison.indices[name].to_numpy() for name in (first, second))
    return agreement_figure(comparison.ids, x, y, (f"{first} index", f"{second} index"), PRIMARY)


def predicted_figure(comparison: Comparison, name: str, intensity: float) -> Figure:
    predicted, titles = comparison.predicted(name, intensity), ("Observed grade", "Predicted grade")
    return agreement_figure(
        comparison.ids, comparison.observed, predicted, titles, method_colour(name)
    )


def errors_figure(comparison: Comparison, intensity: float) -> Figure:
    errors = comparison.table(intensity).set_index("method")["error_direct"].sort_values()
    colours = [*map(method_colour, errors.index), MUTED]
    errors = pd.concat([errors, pd.Series({"No skill": comparison.baseline_error})])
    return bars(errors, [f"{error:.2f}" for error in errors], colours)


def points_figure(points: "pd.Series[float]", method: str, shares: bool = False) -> Figure:
    """Index points by parameter and, with `shares`, as parts of their sum."""
    total = points.sum()
    texts = [f"{p:.1f}" + (f" ({p / total:.0%})" if shares and total > 0 else "") for p in points]
    return bars(points, texts, method_colour(method))


def index_figure(by_method: pd.DataFrame) -> Figure:
    index, limits = by_method["index"], (by_method["index_low"], by_method["index_high"])
    texts = [
        f"{value:.0f}" + (f" ({low:.0f} to {high:.0f})" if low < high else "")
        for value, low, high in zip(index, *limits, strict=True)
    ]
    return bars(index, texts, list(map(method_colour, index.index)), limits)


def damage_shares_figure(shares: pd.DataFrame) -> Figure:
    labels = {f"d{grade}": f"D{grade}" for grade in range(6)}
    return stacked(shares, shares.map(percent), GRADE_COLOURS, labels)
