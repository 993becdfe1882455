"""What each row has to lose: buildings, residents and floor area."""

from dataclasses import dataclass

import numpy as np

from tirante.arrays import BoolArray, FloatArray, IntArray
from tirante.notices import Notice
from tirante.risk.settings import Settings
from tirante.stock.dwellings import dwellings_by_class
from tirante.stock.model import Stock
from tirante.words import counted


@dataclass(frozen=True, eq=False)
class Exposure:
    """Totals for each row. They stay with a building when its class changes."""

    buildings: FloatArray
    residents: FloatArray
    floor_area_m2: FloatArray

    def take(self, rows: IntArray) -> "Exposure":
        return Exposure(self.buildings[rows], self.residents[rows], self.floor_area_m2[rows])


def exposure_of(
    stock: Stock, classes: IntArray, counted_rows: BoolArray, settings: Settings
) -> tuple[Exposure, list[Notice]]:
    """The stock's own figures, and estimates from the class's dwellings where it has none."""
    buildings = stock.numbers("buildings")
    residents, area = stock.numbers("residents"), stock.numbers("floor_area_m2")
    dwellings = np.where(classes >= 0, dwellings_by_class()[classes], np.nan)
    per_dwelling, dwelling_m2 = settings["residents_per_dwelling"], settings["dwelling_area_m2"]
    notices = []
    for given, what, each in (
        (residents, "Residents are", f"{per_dwelling:g} people"),
        (area, "Floor area is", f"{dwelling_m2:g} m²"),
    ):
        if (missing := np.isnan(given) & counted_rows).any():
            whole = missing.sum() == counted_rows.sum()
            text = (
                f"{what} estimated for {'every row' if whole else counted(missing.sum(), 'row')}: "
                f"the usual dwellings of its class, at {each} each (an assumption)."
            )
            notices.append(Notice(text))
    exposure = Exposure(
        buildings,
        np.where(np.isnan(residents), buildings * dwellings * per_dwelling, residents),
        buildings * np.where(np.isnan(area), dwellings * dwelling_m2, area),
    )
    return exposure, notices
