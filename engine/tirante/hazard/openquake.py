"""A hazard curve as OpenQuake exports it: probabilities of exceedance, in columns `poe-0.1`."""

import math
import re

import numpy as np

from tirante.arrays import FloatArray
from tirante.earth import distance_km
from tirante.errors import InputError
from tirante.files.numbers import NumberReader
from tirante.files.table import Table
from tirante.files.vocabulary import Column, Vocabulary
from tirante.notices import Notice
from tirante.pga import HIGHEST_PGA_G
from tirante.words import counted, quoted

SITE_COLUMNS = Vocabulary(Column(name, name) for name in ("lon", "lat", "depth", "custom_site_id"))

_LEVEL = re.compile(r"poe[-_ ]?(\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)", re.IGNORECASE)
_NEAR_KM = 10


def levels_g(table: Table) -> dict[str, float]:
    """Each column of probabilities and its PGA, weakest first."""
    found = {h: float(m[1].replace(",", ".")) for h in table.headers if (m := _LEVEL.fullmatch(h))}
    return dict(sorted(found.items(), key=lambda item: item[1]))


def exported_points(
    table: Table, comment: str, at: tuple[float, float] | None
) -> tuple[FloatArray, FloatArray, tuple[float, float], list[Notice]]:
    """Return periods, their PGA, and the site's latitude and longitude."""
    years = _investigation_years(table.file, comment)
    levels, headers = levels_g(table), SITE_COLUMNS.require(table, ("lat", "lon"))
    numbers = NumberReader(table, measures=[*levels, headers["lat"], headers["lon"]])
    lat, lon = numbers.require(headers["lat"]), numbers.require(headers["lon"])
    row = _site_row(table.file, lat, lon, at)
    others = np.arange(len(lat)) != row
    chances, before = [], 1.0
    for header in levels:
        column = numbers.require(header)
        table.require((column >= 0) & (column <= 1), header, "is not a probability", "Give 0 to 1.")
        table.require(
            others | (column <= before),
            header,
            "is above the probability of a weaker shaking",
            "Stronger shaking is rarer: check the order of the row.",
        )
        chances.append(before := column[row])
    chance, pga_g = np.array(chances), np.array(list(levels.values()))
    # Of levels with one probability, the strongest is the one that is exceeded so often.
    usable = (chance > 0) & (chance < 1) & (np.diff(chance, append=0) < 0)
    usable &= (pga_g > 0) & (pga_g <= HIGHEST_PGA_G)
    notices = [Notice(f"Probabilities in {years:g} years are turned into return periods.")]
    if not usable.all():
        text = (
            f"{counted((~usable).sum(), 'level')} of the curve not used: a probability of 0 or 1, "
            f"one that repeats, or a PGA over {HIGHEST_PGA_G:g} g."
        )
        notices.append(Notice(text))
    periods = -years / np.log1p(-chance[usable])
    return periods, pga_g[usable], (float(lat[row]), float(lon[row])), notices


def _investigation_years(file: str, comment: str) -> float:
    measure = re.search(r"imt=['\"]*([^'\",;\s]+)", comment)
    if measure and measure[1].upper() != "PGA":
        problem = f"The curve is of {quoted(measure[1])}, not of PGA."
        raise InputError(problem, "Export the curve of PGA.", file=file)
    time = re.search(r"investigation_time=(\d+(?:\.\d+)?)", comment)
    if not time or not 0 < float(time[1]) < math.inf:
        raise InputError(
            "The file does not say over how many years its probabilities run.",
            "Keep the export's first line, which holds investigation_time=50.0 or the like.",
            file=file,
        )
    return float(time[1])


def _site_row(file: str, lat: FloatArray, lon: FloatArray, at: tuple[float, float] | None) -> int:
    if len(lat) == 1:
        return 0
    if at is None:
        raise InputError(
            f"The file holds the curves of {len(lat):,} sites.",
            "Keep the row of one, or give a latitude and longitude to choose by.",
            file=file,
            option="position",
        )
    away_km = distance_km(lat, lon, *at)
    if not away_km.min() <= _NEAR_KM:
        raise InputError(
            f"The file's nearest site is {away_km.min():,.0f} km from {at[0]:g} N, {at[1]:g} E.",
            f"Give a file with a site within {_NEAR_KM} km.",
            file=file,
        )
    return int(away_km.argmin())
