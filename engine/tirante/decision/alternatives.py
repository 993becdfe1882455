"""What each plan costs, and what the earthquake does once it is carried out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from tirante.arrays import FloatArray
from tirante.classes import CLASSES
from tirante.decision.plans import WORKS_CAVEAT, Plan, works_eur_m2
from tirante.notices import Notice
from tirante.risk.outcomes import OUTCOMES
from tirante.risk.scenario import SUMS, Scenario


@dataclass(frozen=True, eq=False)
class Alternatives:
    """Each frame has a row for each plan."""

    table: pd.DataFrame
    """By the central curves. `total_eur` is `mitigation_eur` plus `loss_eur`."""
    low: pd.DataFrame
    high: pd.DataFrame
    classes: pd.DataFrame
    """Buildings in each class once the works are done."""
    notices: tuple[Notice, ...]

    def table_with_spread(self) -> pd.DataFrame:
        varying = [*OUTCOMES, "total_eur", "deaths_avoided", "loss_avoided_eur"]
        low, high = self.low[varying].add_suffix("_low"), self.high[varying].add_suffix("_high")
        return pd.concat([self.table, low, high], axis=1)


def compare_plans(scenario: Scenario, plans: Sequence[Plan]) -> Alternatives:
    """A move takes the same share of every row of its class, so outcomes are linear in shares."""
    standing = scenario.sums()
    by_class = [scenario.rows_of_class(position) for position in range(len(CLASSES))]
    buildings = np.array([scenario.exposure.buildings[rows].sum() for rows in by_class])
    area_m2 = np.array([scenario.exposure.floor_area_m2[rows].sum() for rows in by_class])

    sums, classes = [], np.tile(buildings, (len(plans), 1))
    works_eur, strengthened = np.zeros(len(plans)), np.zeros(len(plans))
    for position, plan in enumerate(plans):
        after = standing.copy()
        for move in plan.moves:
            old, new = CLASSES.index(move.from_class), CLASSES.index(move.to_class)
            after += move.share * (scenario.class_sums(old, new) - scenario.class_sums(old))
            price_eur_m2 = works_eur_m2()[move.from_class, move.to_class]
            works_eur[position] += move.share * area_m2[old] * price_eur_m2
            strengthened[position] += move.share * buildings[old]
            classes[position, [old, new]] += move.share * buildings[old] * np.array([-1, 1])
        # Moving a whole class subtracts its sums, which can leave a rounding error below zero.
        sums.append(np.maximum(after, 0))
    works_eur *= scenario.settings["works_price_factor"]

    names = pd.Index([plan.name for plan in plans], name="alternative")
    frames = [
        _frame(names, np.array(sums)[:, curve_set], standing[curve_set], works_eur, strengthened)
        for curve_set in range(len(standing))
    ]
    by_plan = pd.concat(frames).groupby(level=0, sort=False)
    return Alternatives(
        frames[0],
        by_plan.min(),
        by_plan.max(),
        pd.DataFrame(np.maximum(classes, 0), index=names, columns=list(CLASSES)),
        (WORKS_CAVEAT,) if strengthened.any() else (),
    )


def _frame(
    names: pd.Index,
    sums: FloatArray,
    standing: FloatArray,
    works_eur: FloatArray,
    strengthened: FloatArray,
) -> pd.DataFrame:
    frame = pd.DataFrame(sums, index=names, columns=list(SUMS))
    frame.insert(0, "strengthened", strengthened)
    frame.insert(1, "mitigation_eur", works_eur)
    saved = standing[SUMS.index("deaths")] - frame["deaths"]
    return frame.assign(
        total_eur=frame["loss_eur"] + works_eur,
        loss_avoided_eur=standing[SUMS.index("loss_eur")] - frame["loss_eur"],
        deaths_avoided=saved,
        eur_per_life_saved=works_eur / saved.where(saved > 0),
    )
