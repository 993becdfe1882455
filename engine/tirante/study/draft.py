"""An upload that is still being understood: the user's files, and every correction made so far."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from tirante.earth import distance_km
from tirante.errors import InputError
from tirante.files.options import ReadOptions
from tirante.files.reader import read_table, sheet_names
from tirante.files.sources import Upload
from tirante.files.table import Table
from tirante.files.vocabulary import UNUSED
from tirante.hazard.curve import NEAR_KM, HazardCurve, site, sites
from tirante.hazard.long_term import Hazard
from tirante.hazard.national_grid import NationalGrid
from tirante.hazard.positions import centre_of
from tirante.hazard.shaking import Shaking, StockPga, UniformPga
from tirante.notices import Notice, warning
from tirante.stock.aedes import is_aedes, with_aedes_columns
from tirante.stock.columns import stock_vocabulary
from tirante.stock.model import Stock
from tirante.stock.options import StockOptions
from tirante.stock.reading import (
    Reading,
    check_stock,
    id_header,
    join_layer,
    match_columns,
    read_layer,
)
from tirante.study.model import Study
from tirante.vulnerability.catalogue import default_model
from tirante.vulnerability.index.model import IndexMethod
from tirante.vulnerability.protocol import VulnerabilityModel
from tirante.words import counted


@dataclass(frozen=True, eq=False)
class Draft:
    """Each stage raises `InputError` if the files, so far corrected, do not get that far."""

    uploads: tuple[Upload, ...]
    options: StockOptions = field(default_factory=StockOptions)
    layer_uploads: tuple[Upload, ...] = ()
    edits: Mapping[tuple[int, str], str] = field(default_factory=dict)
    """Retyped cells, by row number and header."""

    @cached_property
    def file_table(self) -> Table:
        return read_table(self.uploads, self.options, stock_vocabulary())

    @cached_property
    def sheets(self) -> tuple[str, ...]:
        """What there is to choose from, even if the sheet now chosen cannot be read."""
        try:
            return self.file_table.sheets
        except InputError:
            return sheet_names(self.uploads)

    @cached_property
    def layer(self) -> Table | None:
        return read_layer(self.layer_uploads, self.options) if self.layer_uploads else None

    @property
    def join_keys(self) -> tuple[str, str]:
        """The headers that the join uses or, where it finds no id, the first of each table."""
        if self.options.join_on:
            return self.options.join_on
        own, other = (
            id_header(side, self.options) or next(iter(side.headers), "")
            for side in (self.file_table, self.layer or self.file_table)
        )
        return own, other

    @cached_property
    def _joined(self) -> tuple[Table, pd.DataFrame | None]:
        table, unmatched = self.file_table, None
        if self.layer is not None:
            join = join_layer(table, self.layer, self.options)
            table, unmatched = join.table, join.unmatched
        if self.edits:
            retyped = Notice(f"{counted(len(self.edits), 'cell')} retyped by hand.")
            table = table.edited(self.edits).noting(retyped)
        if is_aedes(table):
            # Cells that are worked out from the forms can be retyped too.
            derived = {at: text for at, text in self.edits.items() if at[1] not in table.cells}
            table = with_aedes_columns(table, self.options).edited(derived)
        return table, unmatched

    @property
    def table(self) -> Table:
        return self._joined[0]

    @property
    def unmatched(self) -> pd.DataFrame | None:
        return self._joined[1]

    @cached_property
    def reading(self) -> Reading:
        return check_stock(self.table, self.options)

    @property
    def headers(self) -> dict[str, str]:
        """The header of each recognised column, even where the table cannot be read as a stock."""
        try:
            return match_columns(self.table, self.options)[0]
        except InputError:
            return {name: header for header, name in self.options.columns.items() if name != UNUSED}

    def stock(self) -> Stock:
        return self.reading.accepted(self.options.skip_bad_rows)

    def with_options(self, **changes: Any) -> Self:
        """Corrections that name rows or headers are dropped if these are no longer the same."""
        options = self.options.replace(**changes)
        if changes.keys() & {"sheet", "separator", "header_row", "encoding"}:
            return replace(self, options=options.replace(columns={}, join_on=None), edits={})
        if changes.keys() & ReadOptions.model_fields.keys():
            return replace(self, options=options)
        return self._same_files(options=options)

    def with_column(self, header: str, name: str) -> Self:
        """Read `header` as the column `name`, in place of any other header."""
        columns = {h: n for h, n in self.options.columns.items() if n != name or n == UNUSED}
        return self.with_options(columns=columns | {header: name})

    def with_value(self, name: str, text: str, value: str) -> Self:
        words = {**self.options.values.get(name, {}), text: value}
        return self.with_options(values={**self.options.values, name: words})

    def with_edits(self, edits: Mapping[tuple[int, str], str]) -> Self:
        return self._same_files(edits={**self.edits, **edits})

    def with_layer(self, uploads: tuple[Upload, ...]) -> Self:
        own = self.file_table.cells
        columns = {header: name for header, name in self.options.columns.items() if header in own}
        options = self.options.replace(join_on=None, columns=columns)
        # Rows are numbered as in the table of facts, which is not the file if that is the layer.
        edits = self.edits if self.file_table.geometry is None else {}
        return replace(self, layer_uploads=uploads, options=options, edits=edits)

    def _same_files(self, **changes: Any) -> Self:
        draft = replace(self, **changes)
        vars(draft).update({n: v for n, v in vars(self).items() if n in ("file_table", "layer")})
        return draft


def shaking_for(stock: Stock, study: Study) -> tuple[Shaking, Notice]:
    """The earthquake to use when `stock` takes the place of the study's own, and why."""
    if pd.notna(stock.numbers("pga_g")).any():
        return StockPga(), Notice("The earthquake is the file's own PGA column.")
    shaking = study.shaking
    try:
        shaking.shake(stock)
    except InputError:
        shaking = UniformPga(pga_g=study.settings["anchor_pga_g"])
    text = (
        f"The file gives no shaking, so the earthquake is {shaking.label}. Set yours on Scenario."
    )
    return shaking, warning(text)


def model_for(stock: Stock, study: Study) -> VulnerabilityModel:
    """The study's fragility curves if they can rate `stock`; otherwise its own default."""
    if not isinstance(study.model, IndexMethod):
        with suppress(InputError):
            study.model.rate(stock)
            return study.model
    return study.own_version(default_model(stock))


def hazard_for(stock: Stock, study: Study) -> Hazard | None:
    """The study's hazard if it reaches `stock`, or else a built-in site near it, or none."""
    known, own = [site(name) for name in sites()], study.hazard
    if own is not None and isinstance(own.source, NationalGrid):
        with suppress(InputError):
            own.source.sites(stock)
            return own
    centre = centre_of(stock)

    def away_km(curve: HazardCurve) -> float:
        if not centre or curve.lat is None or curve.lon is None:
            # A curve of the user's own is taken to hold; a built-in site is not.
            return np.inf if curve in known else 0
        return float(distance_km(centre[0], centre[1], curve.lat, curve.lon))

    if own is not None and isinstance(own.source, HazardCurve) and away_km(own.source) <= NEAR_KM:
        return own
    nearest = min(known, key=away_km)
    return Hazard(source=nearest) if away_km(nearest) <= NEAR_KM else None
