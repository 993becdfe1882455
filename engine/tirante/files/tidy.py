"""Set aside what a sheet holds besides its data: titles, gaps, totals and footnotes."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tirante.arrays import BoolArray, IntArray
from tirante.errors import InputError
from tirante.files.cells import may_hold
from tirante.files.header import Rows
from tirante.files.numbers import is_blank, read_as
from tirante.files.table import Table
from tirante.notices import Notice
from tirante.words import quoted, some_rows

_TOTAL = r"(?:grand |sub-?)?(?:total[eis]?|tot)\b"
_ONLY_TOTAL = re.compile(rf"(?:{_TOTAL}|somma|sum)(?: generale| complessivo)?\W*", re.IGNORECASE)
_FOOTNOTE = re.compile(r"[#*]|(?:font[ei]|sources?|not[ae]s?|n\.b)\b\.?\s*[:\s]", re.IGNORECASE)
_MOST_FOOTNOTES = 20
_MOST_SUBTOTALS = 2_000


def tidy(table: Table, above: Rows, header: Sequence[str]) -> Table:
    """The data alone, with a notice for every row left out that held anything."""
    if titles := [n for n, row in enumerate(above, start=1) if any(c.strip() for c in row)]:
        text = f"The header is in row {len(above) + 1}; what is above it ({some_rows(titles)}) "
        table = table.noting(Notice(text + "is not read.", option="header_row"))
    nameless = [h for h, name in zip(table.headers, header, strict=True) if not name.strip()]
    empty = [name for name in nameless if (table.cells[name] == "").all()]
    filled = np.zeros(len(table.cells), dtype=bool)
    for name in table.headers:
        if not filled.all():
            filled |= (table.cells[name] != "").to_numpy()
    table = replace(
        table,
        cells=table.cells.drop(columns=empty),
        stored_numbers={n: mask for n, mask in table.stored_numbers.items() if n not in empty},
    ).keep(filled)
    for find, what in (
        (_repeated_headers, "a repeat of the header"),
        (_footnotes, "a note under the table"),
        (_totals, "totals of other rows"),
    ):
        if len(table.cells) and (found := find(table)).any():
            first = next(cell for cell in table.cells[found].iloc[0] if cell)
            text = f"Left out as {what}: {some_rows(table.rows[found])} ({quoted(first)})."
            table = table.keep(~found).noting(Notice(text))
    return require_rows(table)


def require_rows(table: Table) -> Table:
    if not len(table.cells):
        raise InputError(
            "The file has no rows of data.",
            "It needs a header, and at least one row under it.",
            file=table.file,
        )
    return table


def _repeated_headers(table: Table) -> BoolArray:
    found = np.full(len(table.cells), len(table.headers) > 1)
    for header in table.headers:
        if found.any():
            found &= (table.cells[header] == header).to_numpy()
    return found


def _footnotes(table: Table) -> BoolArray:
    """Closing rows of one cell each, from the first that follows a gap or totals or says so."""
    found = np.zeros(len(table.cells), dtype=bool)
    if len(table.headers) < 2:
        return found
    for position in range(len(found) - 1, max(0, len(found) - 1 - _MOST_FOOTNOTES), -1):
        cells = [cell for cell in table.cells.iloc[position] if cell]
        if len(cells) != 1 and not _FOOTNOTE.match(cells[0]):
            break
        if len(cells) > len(table.headers) / 2:
            break
        after_gap = table.rows[position] - table.rows[position - 1] > 1
        after_totals = any(_ONLY_TOTAL.fullmatch(c) for c in table.cells.iloc[position - 1])
        prose = " " in cells[0]
        if _FOOTNOTE.match(cells[0]) or (prose and (after_gap or after_totals)):
            found[position:] = True
    return found


def _totals(table: Table) -> BoolArray:
    """A last row called "Total" or that adds up, and rows called so that add up those above."""
    count = len(table.cells)
    found = np.zeros(count, dtype=bool)
    if count < 2:
        return found
    called = np.zeros(count, dtype=bool)
    for header in table.headers[:2]:
        if may_hold(table.cells[header], "tT"):
            called |= table.cells[header].str.match(_TOTAL, case=False).to_numpy()
    start = 0
    for position in np.flatnonzero(called[:-1])[:_MOST_SUBTOTALS]:
        if _adds_up(table, np.arange(start, position), position):
            found[position], start = True, position + 1

    last = list(table.cells.iloc[-1])
    details = np.flatnonzero(~found[:-1])
    if any(_ONLY_TOTAL.fullmatch(cell) for cell in last):
        found[-1] = True
    elif any(re.match(_TOTAL, cell, re.IGNORECASE) for cell in last):
        blocks = (details, np.arange(start, count - 1))
        found[-1] = any(_adds_up(table, block, count - 1) for block in blocks)
    elif len(details) > 1 and not last[0] and table.cells.iloc[0, 0]:
        found[-1] = _adds_up(table, details, count - 1, labelled=False)
    return found


def _adds_up(table: Table, details: IntArray, position: int, *, labelled: bool = True) -> bool:
    """Whether most of a row's numbers are sums of the `details`; with no label, all its cells."""
    sums = others = words = 0
    for header in table.headers:
        column = table.cells[header]
        cell = column.iloc[[position]]
        totals = {mark: read_as(cell, mark)[0] for mark in ".,"}
        if np.isnan(list(totals.values())).all():
            words += not is_blank(cell)[0]
        elif any(
            abs(np.nansum(read_as(column.iloc[details], mark)) - total) <= 0.5
            for mark, total in totals.items()
        ):
            sums += any(total > 0 for total in totals.values())
        else:
            others += 1
    return sums > others if labelled else sums > 0 and not others + words
