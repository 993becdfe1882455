"""Typed columns, from any format, to the text that a `Table` holds."""

import datetime
import math
from collections.abc import Iterable, Sequence
from numbers import Real

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tirante.arrays import BoolArray
from tirante.files.background import in_background
from tirante.files.table import unique_headers

TypedColumn = tuple[pa.Array, BoolArray]
"""A column's text, and which of its cells were stored as numbers."""

_LARGEST_EXACT_INTEGER = 2**53
_PADDING = " \t\r\n\u00a0\u2007\u202f\u200b\ufeff"


def may_hold(text: "pa.Array | pd.Series[str]", characters: str) -> bool:
    """False only if no cell has any of the characters. Far quicker than a search, cell by cell."""
    cells = pa.array(text) if isinstance(text, pd.Series) else text
    first_bytes = {character.encode()[0] for character in characters}
    for chunk in getattr(cells, "chunks", [cells]):
        if content := chunk.buffers()[2]:
            values = np.frombuffer(content, dtype=np.uint8)
            within = first_bytes.intersection(range(int(values.min()), int(values.max()) + 1))
            if any((values == byte).any() for byte in within):
                return True
    return False


def _trimmed(column: pa.Array) -> pa.Array:
    return pc.utf8_trim(column, _PADDING) if may_hold(column, _PADDING) else column


def text_frame(header: Sequence[str], columns: Sequence[pa.Array], first_row: int) -> pd.DataFrame:
    named = dict(zip(unique_headers(header), columns, strict=True))
    trimmed = in_background(lambda name: _trimmed(named[name]), named)
    frame = pd.DataFrame(
        {name: pd.array(column.result(), dtype="str") for name, column in trimmed.items()},
        copy=False,
    )
    frame.index = pd.RangeIndex(first_row, first_row + len(frame), name="row")
    return frame


def typed_frame(
    header: Sequence[str], columns: Sequence[TypedColumn], first_row: int = 1, rows: int = 0
) -> tuple[pd.DataFrame, dict[str, BoolArray]]:
    """The `cells` and `stored_numbers` of a table. A layer with no columns still has `rows`."""
    if not columns:
        return pd.DataFrame(index=pd.RangeIndex(first_row, first_row + rows, name="row")), {}
    frame = text_frame(header, [text for text, _ in columns], first_row)
    return frame, {name: stored for name, (_, stored) in zip(frame.columns, columns, strict=True)}


def cell_text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float):
        if math.isnan(value):
            return ""
        whole = value.is_integer() and abs(value) < _LARGEST_EXACT_INTEGER
        return str(int(value)) if whole else repr(float(value))
    if value is None or value is pd.NA or value is pd.NaT:
        return ""
    return value.isoformat() if isinstance(value, datetime.date) else str(value)


def from_values(values: Iterable[object]) -> TypedColumn:
    """A column whose cells may each be of a different type."""
    cells = list(values)
    stored = [isinstance(cell, float | int | Real) and not isinstance(cell, bool) for cell in cells]
    texts = [cell_text(cell) for cell in cells]
    try:
        text = pa.array(texts, pa.large_string())
    except UnicodeEncodeError:
        text = pa.array([t.encode(errors="replace").decode() for t in texts], pa.large_string())
    return text, np.array(stored, dtype=bool)


def from_arrow(column: pa.Array) -> TypedColumn:
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    kind = column.type
    try:
        text = column.cast(pa.large_string())
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return from_values(column.to_pylist())
    if pa.types.is_floating(kind):
        # Long codes are often kept as floats, which Arrow would print with an exponent.
        whole = pc.and_(
            pc.equal(pc.floor(column), column),
            pc.less(pc.abs(column), float(_LARGEST_EXACT_INTEGER)),
        )
        digits = pc.if_else(whole, column, 0).cast(pa.int64()).cast(pa.large_string())
        text = pc.if_else(pc.is_nan(column), None, pc.if_else(whole, digits, text))
    numeric = pa.types.is_floating(kind) or pa.types.is_integer(kind) or pa.types.is_decimal(kind)
    return text.fill_null(""), np.full(len(column), numeric)
