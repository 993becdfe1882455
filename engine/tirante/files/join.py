"""Join two tables by id, such as a survey to a layer of outlines."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from tirante.errors import InputError
from tirante.files.table import Table
from tirante.notices import Notice, warning
from tirante.words import counted, quoted, some, some_rows


@dataclass(frozen=True, eq=False)
class Join:
    table: Table
    unmatched: pd.DataFrame
    """`file`, `row` and `id` of each row, on either side, that found no partner."""


def join_tables(table: Table, layer: Table, table_key: str, layer_key: str) -> Join:
    """Every row of `table`, with the shape and columns of the row of `layer` that has its id.

    Ids match as typed. A column that both have is taken from `table`.
    """
    ids, layer_ids = table.cells[table_key], layer.regular().cells[layer_key]
    named = (layer_ids != "").to_numpy()
    layer.require(
        ~(layer_ids.duplicated().to_numpy() & named),
        layer_key,
        "is the id of an earlier row too, so the join cannot tell them apart",
        "Give each row of the layer its own id, or join by another column.",
    )
    found = pd.Index(layer_ids[named]).get_indexer(pd.Index(ids))
    matched = found >= 0
    hint = _zeros_hint(ids[~matched], layer_ids)
    if not matched.any():
        raise InputError(
            f"No id in {quoted(table_key)} ({some([quoted(i) for i in ids[:3]])}) is in "
            f"{quoted(layer_key)} of {layer.file} ({some([quoted(i) for i in layer_ids[:3]])}).",
            f"Join by the columns that hold the same ids.{hint}",
            file=table.file,
            option="join_on",
        )
    partner = np.where(matched, np.flatnonzero(named)[found], 0)
    unused = np.ones(len(layer.cells), dtype=bool)
    unused[partner[matched]] = False

    cells, stored = table.cells.copy(deep=False), dict(table.stored_numbers)
    shared = [h for h in layer.headers if h in cells and h != layer_key]
    for header in layer.headers:
        if header != layer_key and header not in shared:
            cells[header] = layer.cells[header].array.take(partner)
            cells.loc[~matched, header] = ""
            if header in layer.stored_numbers:
                stored[header] = layer.stored_numbers[header][partner] & matched
    notices = [replace(notice, text=f"{layer.file}: {notice}") for notice in layer.notices]
    notices.append(Notice(f"{counted(matched.sum(), 'row')} matched by id in {layer.file}."))
    if shared:
        notices.append(Notice(f"Both files have {some(shared)}; {table.file} is the one read."))
    if not matched.all():
        lonely = some_rows(table.rows[~matched])
        notices.append(warning(f"No match in {layer.file} for {lonely}, kept as it is.{hint}"))
    if unused.any():
        lonely = some_rows(layer.rows[unused])
        notices.append(
            warning(f"Left out, having no match in {table.file}: {layer.file} {lonely}.")
        )
    joined = replace(table, cells=cells, stored_numbers=stored).noting(*notices)
    if layer.geometry is not None and table.geometry is None:
        shapes = np.where(matched, layer.geometry[partner], np.array(None))
        joined = replace(joined, geometry=shapes, crs=layer.crs)
    sides = ((table, ids, ~matched), (layer, layer_ids, unused))
    unmatched = pd.concat(
        pd.DataFrame({"file": side.file, "row": side.rows[alone], "id": keys[alone].array})
        for side, keys, alone in sides
    )
    return Join(joined, unmatched.reset_index(drop=True))


def _zeros_hint(ids: "pd.Series[str]", layer_ids: "pd.Series[str]") -> str:
    bare = ids.str.lstrip("0")
    if (bare.isin(layer_ids.str.lstrip("0")) & (bare != "")).any():
        return " Some ids differ only by leading zeros, which a spreadsheet may have dropped."
    return ""
