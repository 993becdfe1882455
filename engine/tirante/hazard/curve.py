"""A site's hazard: the PGA expected once in each return period."""

from typing import Self

import numpy as np
from pydantic import model_validator

from tirante.datafiles import entry, titles
from tirante.errors import InputError
from tirante.files.numbers import NumberReader
from tirante.files.options import ReadOptions
from tirante.files.reader import TableSource, read_table
from tirante.files.vocabulary import Vocabulary
from tirante.notices import Notice
from tirante.pga import HIGHEST_PGA_G
from tirante.values import Value

_SITES = "hazard/sites.csv"


class HazardCurve(Value):
    name: str
    return_periods: tuple[float, ...]
    pga_g: tuple[float, ...]
    notices: tuple[Notice, ...] = ()

    @model_validator(mode="after")
    def _rises(self) -> Self:
        periods, pga_g = np.array(self.return_periods), np.array(self.pga_g)
        if len(periods) != len(pga_g) or len(periods) < 2:
            problem = "A hazard curve needs at least two return periods, each with a PGA."
        elif periods[0] <= 0 or pga_g[0] <= 0 or pga_g[-1] > HIGHEST_PGA_G:
            problem = f"Return periods must be positive, and PGA between 0 and {HIGHEST_PGA_G:g} g."
        elif (np.diff(periods) <= 0).any() or (np.diff(pga_g) < 0).any():
            problem = "Return periods must rise, and PGA must not fall as they do."
        else:
            return self
        raise InputError(problem, file=self.name)

    def pga_at(self, return_period: float) -> float:
        """PGA in g, interpolated in the logarithms of both. The curve is never extended."""
        first, last = self.return_periods[0], self.return_periods[-1]
        if not first <= return_period <= last:
            raise InputError(
                f"The hazard of {self.name} is not known at {return_period:g} years.",
                f"Choose a return period from {first:g} to {last:g} years.",
                value=f"{return_period:g}",
            )
        logs = np.log(self.return_periods), np.log(self.pga_g)
        return float(np.exp(np.interp(np.log(return_period), *logs)))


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
        notices=(Notice("The site's PGA is for flat rock; soft soil and ridges shake more."),),
    )


def read_hazard(source: TableSource, options: ReadOptions | None = None) -> HazardCurve:
    """A hazard curve from a table of `return_period` and `pga_g`, in any order."""
    vocabulary = Vocabulary.shipped("hazard")
    table = read_table(source, options, vocabulary).regular()
    headers = vocabulary.require(table, ("return_period", "pga_g"))
    years, pga = headers["return_period"], headers["pga_g"]
    numbers = NumberReader(table, amounts=[years], measures=[pga])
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
    return HazardCurve(
        name=table.file,
        return_periods=tuple(periods[order]),
        pga_g=tuple(pga_g[order]),
        notices=(*table.notices, *numbers.notices),
    )
