"""Italy's national hazard grid (NTC 2008, Annex B), at any point inside one of its cells."""

import re
from typing import Literal, Self

import numpy as np
import pandas as pd
from pydantic import model_validator

from tirante.arrays import BoolArray, FloatArray, IntArray
from tirante.earth import distance_km, in_space_km
from tirante.errors import InputError
from tirante.files.numbers import NumberReader
from tirante.files.options import ReadOptions
from tirante.files.reader import TableSource, read_table
from tirante.files.table import Table
from tirante.files.vocabulary import Column, Vocabulary
from tirante.hazard.curve import HazardCurve
from tirante.hazard.ground import USUAL_F0
from tirante.hazard.positions import positions, unreached
from tirante.hazard.sites import NO_SITE, Sites
from tirante.notices import Notice, warning
from tirante.packed import Packed
from tirante.pga import HIGHEST_PGA_G
from tirante.stock.model import Stock
from tirante.values import Value
from tirante.words import plain_key

# A cell's nodes, in order round it, from the id of the first.
_CORNERS = np.array([0, 1, 223, 222])
_G_PER_UNIT = 0.1
_BLOCK_ROWS = 100_000
# No national grid in tenths of g has all its values under this.
_MOST_IN_G, _NATIONAL_NODES = 0.8, 5_000
_NODE = Vocabulary(
    [
        Column("id", "Node"),
        Column("lon", "Longitude", aliases=("longitude", "longitudine")),
        Column("lat", "Latitude", aliases=("latitude", "latitudine")),
    ]
)


class NationalGrid(Value):
    kind: Literal["grid"] = "grid"
    name: str
    return_periods: tuple[float, ...]
    nodes: Packed
    """A row for each node: its id, latitude and longitude."""
    pga_g: Packed
    """Nodes by return periods, as is `f0`."""
    f0: Packed
    notices: tuple[Notice, ...] = ()

    @model_validator(mode="after")
    def _has_cells(self) -> Self:
        if not len(self._cells()):
            raise InputError(
                "No four nodes make a cell: their ids must be N, N + 1, N + 222 and N + 223.",
                "Give the national grid with its own ID column.",
                file=self.name,
            )
        return self

    def curve(self, lat: float, lon: float) -> HazardCurve:
        """The hazard on flat rock at one point."""
        on_earth = abs(lat) <= 90 and abs(lon) <= 180
        inside, pga_g, f0 = self._at(*np.array([[lat], [lon]] if on_earth else [[0.0], [0.0]]))
        if not (on_earth and inside[0]):
            raise InputError(
                f"Latitude {lat:g}, longitude {lon:g} is outside the national grid, which has no "
                "nodes in Sardinia, on some small islands or abroad.",
                "Check that the two are not swapped, or give the place's own hazard curve.",
                file=self.name,
            )
        return HazardCurve(
            name=f"{lat:g} N, {lon:g} E",
            return_periods=self.return_periods,
            pga_g=tuple(pga_g[0]),
            f0=tuple(f0[0]),
            lat=lat,
            lon=lon,
            notices=self.notices,
        )

    def sites(self, stock: Stock) -> Sites:
        lat, lon = positions(stock, "the national grid")
        of_row, points = pd.factorize(lon + 1j * lat)
        blocks = np.split(points, range(_BLOCK_ROWS, len(points), _BLOCK_ROWS))
        parts = zip(*(self._at(block.imag, block.real) for block in blocks), strict=True)
        inside, pga_g, f0 = map(np.concatenate, parts)
        of_row = np.append(np.where(inside, inside.cumsum() - 1, NO_SITE), NO_SITE)[of_row]
        origin = Notice("Each row has the hazard of its own place on the national grid.")
        notices = (*unreached(stock, of_row >= 0, "the national grid"), origin, *self.notices)
        return Sites(np.array(self.return_periods), pga_g, f0, of_row, notices)

    def _cells(self) -> IntArray:
        ids = self.nodes.array[:, 0]
        wanted = pd.Index((ids[:, None] + _CORNERS).ravel())
        corners = pd.Index(ids).get_indexer(wanted).reshape(-1, 4)
        return np.asarray(corners[(corners >= 0).all(axis=1)])

    def _at(self, lat: FloatArray, lon: FloatArray) -> tuple[BoolArray, FloatArray, FloatArray]:
        """Which points lie in a cell and, for those, the inverse-distance mean of its nodes."""
        from scipy.spatial import KDTree

        cells = self._cells()
        north, east = self.nodes.array[cells, 1], self.nodes.array[cells, 2]
        centres = KDTree(in_space_km(north.mean(axis=1), east.mean(axis=1)))
        cell = np.full(len(lat), NO_SITE)
        # Cells are nearly square, so the one that holds a point has one of the nearest centres.
        for nearness in range(1, min(4, len(cells)) + 1):
            lost = np.flatnonzero(cell == NO_SITE)
            near = np.ravel(centres.query(in_space_km(lat[lost], lon[lost]), k=[nearness])[1])
            y, x = north[near] - lat[lost, None], east[near] - lon[lost, None]
            turns = x * np.roll(y, -1, axis=1) - y * np.roll(x, -1, axis=1)
            held = (turns >= -1e-12).all(axis=1) | (turns <= 1e-12).all(axis=1)
            cell[lost[held]] = near[held]
        inside = cell != NO_SITE
        cell = cell[inside]
        away_km = distance_km(lat[inside, None], lon[inside, None], north[cell], east[cell])
        weights = 1 / np.maximum(away_km, 1e-12)
        weights /= weights.sum(axis=1, keepdims=True)
        pga_g, f0 = (
            np.einsum("pn,pnt->pt", weights, values.array[cells[cell]])
            for values in (self.pga_g, self.f0)
        )
        return inside, pga_g, f0


def is_national_grid(table: Table) -> bool:
    return len(_by_period(table, "ag")) > 1


def read_grid(source: TableSource, options: ReadOptions | None = None) -> NationalGrid:
    """From a table of `ID`, `LON`, `LAT`, and `T475ag` (in tenths of g) and `T475F0` by period."""
    table = read_table(source, options, _NODE).regular()
    ag, f0 = _by_period(table, "ag"), _by_period(table, "f0")
    if not is_national_grid(table):
        raise InputError(
            "This is not the national grid: it has no columns such as T30ag and T475ag.",
            "Give the table of NTC 2008, Annex B.",
            file=table.file,
        )
    headers = _NODE.require(table, ("id", "lat", "lon"))
    measures = [headers["lat"], headers["lon"], *ag.values(), *f0.values()]
    numbers = NumberReader(table, [headers["id"]], measures)
    nodes = np.column_stack([numbers.require(headers[name]) for name in ("id", "lat", "lon")])
    repeated = pd.Index(nodes[:, 0]).duplicated()
    table.require(~repeated, headers["id"], "is there twice", "Keep one row for each node.")
    written = np.column_stack([numbers.require(header) for header in ag.values()])
    notices = [*table.notices, *numbers.notices]
    if len(written) > _NATIONAL_NODES and written.max() < _MOST_IN_G:
        pga_g = written
        notices.append(warning("The grid's ag is too small for tenths of g, and is read as g."))
    else:
        pga_g = written * _G_PER_UNIT
        notices.append(Notice("The grid's ag is in tenths of g, as published, and is converted."))
    before: FloatArray | float = 1e-9
    for header, column in zip(ag.values(), pga_g.T, strict=True):
        good = (column >= before) & (column <= HIGHEST_PGA_G)
        table.require(good, header, "is out of order or out of range", "Check the row.")
        before = column
    if f0.keys() != ag.keys():
        notices.append(Notice(f"The grid lacks F₀, so it is {USUAL_F0:g} (an assumption)."))
    usual = np.full(len(nodes), USUAL_F0)
    return NationalGrid(
        name=table.file,
        return_periods=tuple(ag),
        nodes=Packed(nodes),
        pga_g=Packed(pga_g),
        f0=Packed(np.column_stack([numbers.require(f0[t]) if t in f0 else usual for t in ag])),
        notices=tuple(notices),
    )


def _by_period(table: Table, quantity: str) -> dict[float, str]:
    matches = {h: re.fullmatch(rf"tr?([1-9]\d*){quantity}", plain_key(h)) for h in table.headers}
    return dict(sorted((float(match[1]), h) for h, match in matches.items() if match))
