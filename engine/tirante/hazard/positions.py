"""The positions that a map of shaking needs, and the rows that it does not reach."""

import numpy as np

from tirante.arrays import BoolArray, FloatArray
from tirante.errors import InputError
from tirante.notices import Notice, warning
from tirante.stock.model import Stock
from tirante.words import counted, some_rows


def positions(stock: Stock, source: str) -> tuple[FloatArray, FloatArray]:
    """Latitude and longitude, NaN where a row has none."""
    lat, lon = stock.numbers("lat"), stock.numbers("lon")
    if np.isnan(lat).all():
        raise InputError(
            f"The buildings have no coordinates, so {source} cannot give them a PGA.",
            "Add latitude and longitude, join a layer that has them, or use one PGA.",
            file=stock.name,
        )
    return lat, lon


def unreached(stock: Stock, reached: BoolArray, source: str, extent: str = "") -> list[Notice]:
    """A warning for each cause of a row with no value; an error if no row has one."""
    lat, lon = stock.numbers("lat"), stock.numbers("lon")
    if not reached.any():
        raise InputError(
            f"Every building lies outside {source}{extent}: they are around latitude "
            f"{np.nanmedian(lat):.2f}, longitude {np.nanmedian(lon):.2f}.",
            "Check their coordinates, or choose another source of shaking.",
            file=stock.name,
        )
    causes = {"with no coordinates": np.isnan(lat), f"outside {source}": ~np.isnan(lat) & ~reached}
    return [
        warning(
            f"No shaking for {counted(stock.numbers('buildings')[rows].sum(), 'building')} "
            f"{cause}: {some_rows(stock.rows(rows))}."
        )
        for cause, marked in causes.items()
        if (rows := marked & stock.usable).any()
    ]


def centre_of(stock: Stock) -> tuple[float, float] | None:
    """The median latitude and longitude, if any row has a position."""
    lat, lon = stock.numbers("lat"), stock.numbers("lon")
    return None if np.isnan(lat).all() else (float(np.nanmedian(lat)), float(np.nanmedian(lon)))
