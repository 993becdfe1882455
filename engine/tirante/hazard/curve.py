"""A site's hazard: the PGA expected once in each return period."""

from typing import Self

import numpy as np
import pandas as pd
from pydantic import PositiveFloat, model_validator

from tirante.datafiles import entry, titles
from tirante.earth import distance_km
from tirante.errors import InputError
from tirante.files.numbers import NumberReader, is_blank
from tirante.files.options import ReadOptions
from tirante.files.reader import TableSource, read_table
from tirante.files.sources import load
from tirante.files.vocabulary import Vocabulary
from tirante.hazard import openquake
from tirante.hazard.ground import USUAL_F0, Ground
from tirante.hazard.sites import Sites
from tirante.notices import Notice, warning
from tirante.pga import HIGHEST_PGA_G
from tirante.stock.model import Stock
from tirante.values import Value
from tirante.words import counted

NEAR_KM = 20
"""How far one site's hazard is taken to hold (an assumption)."""

_SITES = "hazard/sites.csv"


class HazardCurve(Value):
    name: str
    return_periods: tuple[float, ...]
    pga_g: tuple[float, ...]
    notices: tuple[Notice, ...] = ()
    f0: tuple[PositiveFloat, ...] | None = None
    """The spectrum's peak over its PGA at each return period, which the soil factor needs."""
    lat: float | None = None
    lon: float | None = None

    @model_validator(mode="after")
    def _rises(self) -> Self:
        periods, pga_g = np.array(self.return_periods), np.array(self.pga_g)
        if len(periods) != len(pga_g) or len(periods) < 2:
            problem = "A hazard curve needs at least two return periods, each with a PGA."
        elif self.f0 is not None and len(self.f0) != len(periods):
            problem = "F₀ must be given for every return period, or for none."
        elif periods[0] <= 0 or pga_g[0] <= 0 or pga_g[-1] > HIGHEST_PGA_G:
            problem = f"Return periods must be positive, and PGA between 0 and {HIGHEST_PGA_G:g} g."
        elif (np.diff(periods) <= 0).any() or (np.diff(pga_g) < 0).any():
            problem = "Return periods must rise, and PGA must not fall as they do."
        else:
            return self
        raise InputError(problem, file=self.name)

    def pga_at(self, return_period: float) -> float:
        """PGA in g, interpolated in the logarithms of both. The curve is never extended."""
        require_period(self.name, self.return_periods, return_period)
        logs = np.log(self.return_periods), np.log(self.pga_g)
        return float(np.exp(np.interp(np.log(return_period), *logs)))

    def is_near(self, lat: float, lon: float) -> bool:
        """False for a curve that names no place."""
        if self.lat is None or self.lon is None:
            return False
        return bool(distance_km(lat, lon, self.lat, self.lon) <= NEAR_KM)

    def on(self, ground: Ground) -> "HazardCurve":
        """The curve at the surface of that ground."""
        pga_g = ground.amplified(np.array(self.pga_g), np.array(self.f0 or USUAL_F0))
        rising = np.maximum.accumulate(pga_g)
        notices = [*self.notices, *ground.notices(bool(self.f0))]
        if (rising > pga_g).any():
            text = "This soil's factor makes a rarer shaking weaker; it is held to the one before."
            notices.append(warning(text))
        return self.replace(pga_g=tuple(rising), notices=tuple(notices))

    def sites(self, stock: Stock) -> Sites:
        """The one curve under every row, with a warning for buildings far from its place."""
        notices = self.notices
        if self.lat is not None and self.lon is not None and "lat" in stock:
            away_km = distance_km(stock.numbers("lat"), stock.numbers("lon"), self.lat, self.lon)
            if (far := (away_km > NEAR_KM) & stock.usable).any():
                buildings = counted(round(stock.numbers("buildings")[far].sum()), "building")
                text = (
                    f"The hazard of {self.name} is used for {buildings} over {NEAR_KM} km from it, "
                    f"and up to {away_km[far].max():,.0f} km. The national grid gives each its own."
                )
                notices += (warning(text),)
        f0 = np.array([self.f0 or [USUAL_F0] * len(self.pga_g)])
        of_row = np.broadcast_to(np.intp(0), len(stock))
        return Sites(np.array(self.return_periods), np.array([self.pga_g]), f0, of_row, notices)


def require_period(name: str, known: tuple[float, ...], return_period: float) -> None:
    if not known[0] <= return_period <= known[-1]:
        raise InputError(
            f"The hazard of {name} is not known at {return_period:g} years.",
            f"Choose a return period from {known[0]:g} to {known[-1]:g} years.",
            value=f"{return_period:g}",
        )


def sites() -> dict[str, str]:
    """The built-in sites: the name of each, and its title."""
    return titles(_SITES)


def site(name: str) -> HazardCurve:
    """A built-in site's hazard on flat rock, from the Italian national grid."""
    rows = entry(_SITES, name, "site")
    return HazardCurve(
        name=rows[0]["title"],
        return_periods=tuple(float(row["return_period"]) for row in rows),
        pga_g=tuple(float(row["pga_g"]) for row in rows),
        lat=float(rows[0]["lat"]),
        lon=float(rows[0]["lon"]),
    )


def read_hazard(
    source: TableSource,
    options: ReadOptions | None = None,
    *,
    at: tuple[float, float] | None = None,
) -> HazardCurve:
    """From a table of `return_period` and `pga_g`, in any order, or from OpenQuake's export.

    `at` is the latitude and longitude that choose among the sites of an export.
    """
    vocabulary = Vocabulary.shipped("hazard")
    source = source if isinstance(source, pd.DataFrame) else load(source)
    either = Vocabulary([*vocabulary.columns.values(), *openquake.SITE_COLUMNS.columns.values()])
    table = read_table(source, options, either).regular()
    if openquake.levels_g(table):
        opening = b"" if isinstance(source, pd.DataFrame) else source[0].content[:100_000]
        comment = opening.replace(b"\x00", b"").decode("latin-1")
        periods, pga_g, (lat, lon), notices = openquake.exported_points(table, comment, at)
        return HazardCurve(
            name=table.file,
            return_periods=tuple(periods),
            pga_g=tuple(pga_g),
            lat=lat,
            lon=lon,
            notices=tuple(notices),
        )
    headers = vocabulary.require(table, ("return_period", "pga_g"))
    years, pga = headers["return_period"], headers["pga_g"]
    numbers = NumberReader(table, amounts=[years], measures=[pga, headers.get("f0", pga)])
    periods, pga_g = numbers.require(years), numbers.require(pga)
    table.require(periods > 0, years, "is not a return period", "Give years, above 0.")
    table.require(
        (pga_g > 0) & (pga_g <= HIGHEST_PGA_G),
        pga,
        "is not a PGA in g",
        f"Give it in g, above 0 and up to {HIGHEST_PGA_G:g}; not in % of g or cm/s².",
    )
    order = np.argsort(periods, kind="stable")
    rises = np.ones(len(order), dtype=bool)
    rises[order[1:]] = np.diff(periods[order]) > 0
    table.require(rises, years, "is there twice", "Keep one row for each return period.")
    rises[order[1:]] = np.diff(pga_g[order]) >= 0
    before = order[np.flatnonzero(order == np.argmin(rises))[0] - 1]
    table.require(
        rises,
        pga,
        f"is below the PGA of row {table.rows[before]}, whose return period is shorter "
        f"({periods[before]:g} years)",
        "Rarer shaking is stronger: check both rows.",
    )
    has_f0 = "f0" in headers and not is_blank(table.cells[headers["f0"]]).all()
    return HazardCurve(
        name=table.file,
        return_periods=tuple(periods[order]),
        pga_g=tuple(pga_g[order]),
        f0=tuple(numbers.require(headers["f0"])[order]) if has_f0 else None,
        notices=(*table.notices, *numbers.notices),
    )
