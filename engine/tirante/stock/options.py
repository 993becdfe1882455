"""What a user can say about a stock's table."""

from typing import Literal

from tirante.files.options import ReadOptions
from tirante.values import FrozenMap

PgaUnit = Literal["g", "%g", "m/s2", "cm/s2"]


class StockOptions(ReadOptions):
    columns: FrozenMap[str, str] = {}
    """Header to column name, or to `unused`, where the header is not recognised or misleads."""
    values: FrozenMap[str, FrozenMap[str, str]] = {}
    """For a column name, what to read in place of a text: `{"damage": {"grave": "D3"}}`."""
    pga_unit: PgaUnit | None = None
    coordinates: Literal["as-written", "swapped"] | None = None
    join_on: tuple[str, str] | None = None
    """The headers of the ids in the table and in the layer joined to it."""
    aedes_damage: Literal["worst", "vertical"] | None = None
    """What sets the grade of an AeDES form: its worst component, or its vertical structures."""
    structure_classes: FrozenMap[Literal["poor", "poor-tied", "good", "good-tied"], str] = {}
    """Changes to the class that each structure of an AeDES form takes."""
    skip_bad_rows: bool = False
    """Go on without the rows that hold a bad value, instead of stopping at the first."""
