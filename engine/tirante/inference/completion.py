"""The undamaged buildings that nobody inspected (Tatangelo et al. 2023, eq. 1 and 2)."""

from dataclasses import replace

import numpy as np
import pandas as pd
from pydantic import NonNegativeFloat

from tirante.errors import InputError
from tirante.files.numbers import NumberReader
from tirante.files.options import ReadOptions
from tirante.files.reader import TableSource, read_table
from tirante.files.vocabulary import Column, Vocabulary
from tirante.inference.observations import ADDED, Observations
from tirante.notices import Notice, warning
from tirante.stock.columns import place_key
from tirante.stock.model import Stock
from tirante.values import Value
from tirante.words import counted, quoted, some

_COLUMNS = Vocabulary(
    [
        Column("municipality", "Municipality", aliases=("comune", "nome comune", "town")),
        Column("code", "Code", aliases=("pro com", "codice comune", "codice istat")),
        Column("buildings", "Buildings", aliases=("e3", "edifici", "total", "totale")),
        Column("masonry", "Masonry", aliases=("e5", "muratura", "masonry buildings")),
        Column("masonry_share", "Share of masonry", aliases=("quota muratura",)),
    ]
)


class TownCount(Value):
    names: tuple[str, ...]
    """Its name, its code, or both."""
    buildings: NonNegativeFloat
    masonry: NonNegativeFloat


class CensusCounts(Value):
    name: str
    towns: tuple[TownCount, ...]
    notices: tuple[Notice, ...] = ()


def read_census_counts(source: TableSource, options: ReadOptions | None = None) -> CensusCounts:
    """From ISTAT's section indicators, or a table of `municipality`, `buildings` and `masonry`."""
    table = read_table(source, options, _COLUMNS).regular()
    headers = _COLUMNS.require(table, ("buildings",))
    keys = [headers[name] for name in ("code", "municipality") if name in headers]
    keys = keys or [_COLUMNS.require(table, ("municipality",))["municipality"]]
    amounts = [headers[name] for name in ("buildings", "masonry") if name in headers]
    numbers = NumberReader(table, amounts, [h for n, h in headers.items() if n == "masonry_share"])
    buildings = masonry = numbers.require(headers["buildings"])
    table.require(buildings >= 0, headers["buildings"], "is negative", "Write 0 or more.")
    notices = [
        Notice(f"{table.file} does not count masonry, so all its buildings are taken as such.")
    ]
    for name, scale in (("masonry_share", buildings), ("masonry", 1)):
        if name in headers:
            masonry = np.where(buildings > 0, numbers.read(headers[name]).values * scale, 0)
            good = (masonry >= 0) & (masonry <= buildings)
            remedy = "Give a count up to the row's buildings, or in masonry_share a share up to 1."
            table.require(good, headers[name], "cannot be the row's masonry", remedy)
            notices = []
    frame = table.cells[keys].assign(**{" all": buildings, " masonry": masonry})
    sums = frame.groupby(keys, as_index=False, sort=False).sum().itertuples(index=False)
    towns = (TownCount(names=row[:-2], buildings=row[-2], masonry=row[-1]) for row in sums)
    return CensusCounts(
        name=table.file, towns=tuple(towns), notices=(*table.notices, *numbers.notices, *notices)
    )


def complete(seen: Observations, stock: Stock, census: CensusCounts) -> Observations:
    """With each municipality's uninspected masonry added as D0.

    They take its mean PGA, and the classes of its inspected masonry (assumptions).
    """
    if "municipality" not in stock:
        problem = "The survey names no municipality, so the census cannot complete it."
        raise InputError(problem, 'Add a "municipality" column.', file=stock.name, option="columns")
    towns: dict[str, list[TownCount]] = {}
    for town in census.towns:
        for key in set(map(place_key, town.names)):
            towns.setdefault(key, []).append(town)
    # Every form counts as an inspection, even one that the fit cannot use.
    forms = stock.table.groupby("municipality")["buildings"].sum()
    found = {n: t[0] for n in forms.index if len(t := towns.get(place_key(n), [])) == 1}
    if not found:
        raise InputError(
            f"No municipality of the survey ({some([quoted(n) for n in forms.index], 3)}) "
            "is in the "
            f"census ({some([quoted(town.names[0]) for town in census.towns], 3)}).",
            "Name them alike in both files, by name or by ISTAT code.",
            file=census.name,
        )
    missing = {
        name: max(town.buildings - forms[name], 0) * town.masonry / max(town.buildings, 1e-300)
        for name, town in found.items()
    }
    frame = pd.DataFrame({"place": seen.places, "class": seen.classes, "buildings": seen.buildings})
    frame["ln_pga"] = np.log(seen.pga_g) * seen.buildings
    by_place = frame.groupby("place")[["ln_pga", "buildings"]].sum()
    pga_g = np.exp(by_place["ln_pga"] / by_place["buildings"])
    # D and C2 are concrete, of which the census adds none.
    masonry = frame[~frame["class"].astype("str").str.match("D|C2", na=True)]
    added = masonry.groupby(["place", "class"], as_index=False)[["buildings"]].sum()
    places = added["place"].astype("str")
    added["buildings"] *= places.map(missing) / added.groupby("place")["buildings"].transform("sum")
    added = added[added["buildings"] > 0]
    text = (
        "The census adds "
        f"{counted(round(added['buildings'].sum()), 'undamaged masonry building')}, "
        "at each municipality's mean PGA and in the classes of its inspected masonry (assumptions)."
    )
    notices = [*census.notices, Notice(text)]
    for why, names in {
        "not in the census, or there twice": [n for n in forms.index if n not in found],
        "with more forms than the census has buildings": [
            name for name, town in found.items() if forms[name] > town.buildings
        ],
        "with no usable form of masonry": [n for n in found if missing[n] and n not in set(places)],
    }.items():
        if names:
            notices.append(warning(f"Nothing is added to municipalities {why}: {some(names)}."))
    count = len(added)
    return replace(
        seen,
        rows=np.append(seen.rows, np.full(count, ADDED)),
        grades=np.append(seen.grades, np.zeros(count, dtype=np.intp)),
        buildings=np.append(seen.buildings, added["buildings"]),
        pga_g=np.append(seen.pga_g, pga_g[added["place"]]),
        classes=pd.Categorical(pd.concat([frame["class"], added["class"]])),
        places=pd.Categorical(pd.concat([frame["place"], added["place"]])),
    ).noting(*notices)
