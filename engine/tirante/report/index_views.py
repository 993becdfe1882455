"""Sentences, tables and maps of index methods and of a survey's quality."""

import numpy as np
import pandas as pd

from tirante.arrays import BoolArray, FloatArray
from tirante.grades import GRADES
from tirante.report.formats import percent
from tirante.report.map_themes import Map, value_map
from tirante.report.palette import GRADE_COLOURS, MAP_COLOURS
from tirante.stock.model import Stock
from tirante.vulnerability.index.comparison import Comparison, Tuning
from tirante.vulnerability.index.model import Scores
from tirante.vulnerability.index.teams import CONFOUNDED, TeamCheck
from tirante.words import counted, listed

_INDEX_BANDS = {20: "under 20", 35: "20+", 50: "35+", 65: "50+", np.inf: "65+"}
_RELIABILITY_BANDS = {-3.25: "invalid", -2.25: "−3", -1.25: "−2", -0.25: "−1", np.inf: "complete"}


def comparison_answer(comparison: Comparison, intensity: float) -> str:
    table = comparison.table(intensity).set_index("method")
    if not comparison.has_damage:
        means = table["mean_index"]
        if len(means) == 1:
            return f"Only {means.index[0]} can rate this survey: mean index {means.iloc[0]:.0f}."
        return (
            f"The mean index runs from {means.min():.0f} ({means.idxmin()}) to {means.max():.0f} "
            f"({means.idxmax()}). With no observed damage, none can be called best."
        )
    # A calibrated method may have seen this very damage, so it does not compete.
    unfitted = [name for name, s in comparison.scores.items() if s.method.posterior is None]
    errors, baseline = table["error_direct"][unfitted or table.index], comparison.baseline_error
    than = "better" if round(errors.min(), 2) < round(baseline, 2) else "no better"
    return (
        f"At intensity {intensity:g}, {errors.idxmin()} is closest to the damage: off by "
        f"{errors.min():.2f} grades on average, {than} than one grade for all ({baseline:.2f})."
    )


def comparison_table(comparison: Comparison, intensity: float) -> pd.DataFrame:
    table = comparison.table(intensity).drop(columns="error_baseline").dropna(axis=1, how="all")
    table.insert(
        4,
        "mean_damage",
        [comparison.mean(comparison.predicted(n, intensity)) for n in table["method"]],
    )
    return titled(table).round(2)


def titled(table: pd.DataFrame) -> pd.DataFrame:
    """With headers in words: `mean_index` as `Mean index`."""
    words = {
        "sd_index": "SD of index",
        "loss_at_stake_eur": "Loss at stake (€)",
        "index_at_a": "Index at A",
    }
    words |= {"mean_damage_at_a": "Mean damage at A", "chance": "Chance if no error"}
    units = {"g": "g", "eur": "€", "pct": "%"}

    def title(name: str) -> str:
        head, _, unit = name.rpartition("_")
        text = f"{head} ({units[unit]})" if unit in units else name
        return (text[:1].upper() + text[1:]).replace("_", " ").replace("Eal", "EAL")

    return table.rename(columns=lambda name: words.get(name) or title(name))


def damage_shares(stock: Stock, storey_height_m: float) -> pd.DataFrame:
    """The share of each observed grade: by count, by volume, and for each kind of past works.

    Damage between two grades, such as D2-D3, is split between them.
    """
    damage = stock.numbers("damage")
    seen = stock.usable & ~np.isnan(damage)
    grades = np.maximum(0, 1 - np.abs(damage[seen, None] - np.arange(6)))
    buildings = stock.numbers("buildings")[seen]
    volume_m3 = (stock.numbers("covered_area_m2") * stock.numbers("height_m"))[seen]
    volume_m3 = np.where(
        np.isnan(volume_m3), stock.numbers("floor_area_m2")[seen] * storey_height_m, volume_m3
    )
    groups = {f"By count ({buildings.sum():,.0f})": buildings}
    measured = buildings[~np.isnan(volume_m3)].sum()
    groups[f"By volume ({measured:,.0f})"] = np.nan_to_num(volume_m3) * buildings
    if "past_works" in stock:
        works = stock.table["past_works"][seen].astype("str").fillna("not given")
        for kind in works.value_counts().index[:12]:
            weights = buildings * (works == kind).to_numpy()
            groups[f"Works: {kind} ({weights.sum():,.0f})"] = weights
    shares = {name: w @ grades / w.sum() for name, w in groups.items() if w.sum() > 0}
    return pd.DataFrame.from_dict(shares, orient="index", columns=list(GRADES))


def _banded_map(
    stock: Stock, rows: BoolArray, values: FloatArray, bands: dict[float, str]
) -> Map | None:
    legend = dict(zip(MAP_COLOURS, bands.values(), strict=True))
    return value_map(stock, rows, values, list(bands)[:-1], legend)


def index_map(scores: Scores) -> Map | None:
    """Every method has the same bands, so that their maps can be compared."""
    return _banded_map(scores.stock, scores.valid, scores.index, _INDEX_BANDS)


def reliability_map(scores: Scores) -> Map | None:
    """The least reliable are darkest, and a half point is shown as the whole point below."""
    legend = dict(zip(MAP_COLOURS[::-1], _RELIABILITY_BANDS.values(), strict=True))
    limits = list(_RELIABILITY_BANDS)[:-1]
    return value_map(scores.stock, scores.applies, scores.reliability, limits, legend)


def damage_map(stock: Stock) -> Map | None:
    """A half grade takes the colour of the grade above it."""
    damage = stock.numbers("damage")
    legend = {colour: name.upper() for name, colour in GRADE_COLOURS.items()}
    return value_map(
        stock, stock.usable & ~np.isnan(damage), damage, [0.5, 1.5, 2.5, 3.5, 4.5], legend
    )


def quality_answer(forms: pd.DataFrame, check: TeamCheck | None) -> str:
    valid = int(forms["valid"].sum())
    answer = f"{valid:,} of {counted(len(forms), 'form')} can be used"
    answer += f", and {percent((forms['reliability'] == 0).mean())} are complete."
    if check is None:
        return answer
    if len(check.findings):
        clearest = check.findings.iloc[0]
        way = "worse" if clearest["worse"] > clearest["better"] else "better"
        what = str(clearest["parameter"]).partition(" ")[2].lower()
        return f"{answer} “{clearest['team']}” rates {what} {way} than other teams do next door."
    if (check.teams["verdict"] == CONFOUNDED).all():
        return f"{answer} The teams cannot be checked: too few of their buildings are mixed."
    return f"{answer} No team that can be checked differs from its neighbours."


def tuning_line(tuning: Tuning) -> str:
    covered = f"{percent(tuning.buildings_covered)} of {counted(tuning.buildings, 'building')}"
    if tuning.factor is None:
        return (
            f"Even five times the published uncertainties miss the mean damage, and hold {covered}."
        )
    return (
        f"At {tuning.factor:g} times the published uncertainties the bounds just hold the mean "
        f"damage. That says little of single buildings: they hold the damage of {covered}."
    )


def building_answer(name: str, method: str, by_method: pd.DataFrame, drivers: pd.DataFrame) -> str:
    index = by_method["index"][method]
    opening = f"By {method}, “{name}” has an index of {index:.0f} out of 100"
    helping = drivers[drivers["gain"] > 0.05]["parameter"].head(2)
    if helping.empty:
        return f"{opening}, the best that the method gives."
    what = listed(text.partition(" ")[2].lower() for text in helping)
    return f"{opening}. Improving {what} would lower it most."
