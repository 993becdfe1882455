"""A matrix of pairwise comparisons from a labelled square table."""

import math
import re
import unicodedata
from dataclasses import replace
from itertools import combinations

import numpy as np

from tirante.decision.ahp import STRONGEST_JUDGEMENT, Comparisons, random_index
from tirante.errors import InputError
from tirante.files.numbers import NO_VALUE
from tirante.files.options import ReadOptions
from tirante.files.reader import TableSource, read_table
from tirante.files.table import Problem, Table
from tirante.notices import Notice, warning
from tirante.words import counted, listed, plain_key, quoted

_NUMBER = r"((?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?)"
_RATIO = re.compile(rf"[='+]?\s*{_NUMBER}(?:\s*[/\u2044]\s*{_NUMBER})?")
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[-/ ][a-z]{3}|[a-z]{3}-\d+|\d+/\d+/\d+", re.IGNORECASE)
# Lets 0.33 stand for 1/3 and 0.16 for 1/6, but tells 1/8 from 1/9.
_ROUNDING = 0.007
_RESULT = re.compile("pes[io]|weight|priorit|media|mean|total|somma|sum")


def read_comparisons(
    source: TableSource, options: ReadOptions | None = None
) -> tuple[Comparisons, list[Notice]]:
    """Names across the top and down the first column. `1/5` is allowed, and one half is enough."""
    table = _without_results(read_table(source, options).regular())
    items = table.headers[1:]
    rows = _rows_by_item(table)
    for item in items:
        if _ratio(table, rows[item], item) not in (1, None):
            raise _error(table, rows[item], item, "compares an item with itself", "Write 1.")
    ratios, completed, rounded = [], 0, 0
    for first, second in combinations(items, 2):
        upper, lower = _ratio(table, rows[first], second), _ratio(table, rows[second], first)
        if upper and lower:
            gap = abs(min(upper, lower) - 1 / max(upper, lower))
            if gap > _ROUNDING:
                other = quoted(str(table.cells.at[rows[first], second]))
                reason = (
                    f"is not the reciprocal of {other}, which compares {quoted(first)} with "
                    f"{quoted(second)} in row {rows[first]}"
                )
                remedy = f"Write {_as_fraction(1 / upper)}, or change the other cell."
                raise _error(table, rows[second], first, reason, remedy)
            rounded += gap > 1e-9
            ratios.append(upper if upper >= lower else 1 / lower)
        elif upper or lower:
            completed += 1
            ratios.append(upper or 1 / (lower or 1))
        else:
            reason = f"leaves {quoted(first)} and {quoted(second)} uncompared"
            raise _error(table, rows[first], second, reason, "Write a ratio from 1/9 to 9.")
    notices = list(table.notices)
    if completed:
        notices.append(Notice(f"{counted(completed, 'blank cell')} taken from the mirror cell."))
    if rounded:
        notices.append(Notice(f"{counted(rounded, 'rounded reciprocal')} read as exact."))
    if any(max(ratio, 1 / ratio) > STRONGEST_JUDGEMENT + 0.1 for ratio in ratios):
        notices.append(warning("Some ratios are outside Saaty's scale of 1/9 to 9; used as given."))
    return Comparisons(items=tuple(items), ratios=tuple(ratios)), notices


def _without_results(table: Table) -> Table:
    """People keep the weights that they worked out beside the matrix."""
    labels = set(table.cells.iloc[:, 0].map(plain_key))
    extra = [
        h for h in table.headers[1:] if _RESULT.match(plain_key(h)) and plain_key(h) not in labels
    ]
    if not extra:
        return table
    notice = Notice(f"Not read, being results and not judgements: {listed(map(quoted, extra))}.")
    return replace(table, cells=table.cells.drop(columns=extra)).noting(notice)


def _rows_by_item(table: Table) -> dict[str, int]:
    corner, *items = table.headers
    if len(items) != len(table.cells) or len(items) > max(random_index()):
        raise InputError(
            f"The matrix has {counted(len(table.cells), 'row')} and "
            f"{counted(len(items), 'column')} of judgements.",
            f"It must be square, with the same names (up to {max(random_index())}) across the top "
            "and down the first column.",
            file=table.file,
        )
    keys = {plain_key(item): item for item in items}
    rows: dict[str, int] = {}
    for row, label in zip(table.rows.tolist(), table.cells[corner], strict=True):
        item = label if label in items else keys.get(plain_key(label))
        if item is None or item in rows:
            reason = "names an earlier row too" if item else "is not among the names across the top"
            raise _error(table, row, corner, reason, "Use each of those names once.")
        rows[item] = row
    return rows


def _ratio(table: Table, row: int, header: str) -> float | None:
    text = unicodedata.normalize("NFKC", str(table.cells.at[row, header]))
    if text.lower() in NO_VALUE:
        return None
    if _DATE.fullmatch(text):
        remedy = "A spreadsheet turns 1/5 into one: format the cells as text, or write 0.2."
        raise _error(table, row, header, "is a date", remedy)
    match = _RATIO.fullmatch(text)
    above, below = (float(n.replace(",", ".")) for n in match.groups("1")) if match else (0, 0)
    if not above or not below or not math.isfinite(above / below):
        raise _error(table, row, header, "is not a positive ratio", "Write 1/9 to 9.")
    return above / below


def _as_fraction(ratio: float) -> str:
    return f"{ratio:.3g}" if ratio >= 1 else f"1/{1 / ratio:.3g}"


def _error(table: Table, row: int, header: str, reason: str, remedy: str) -> InputError:
    return table.error(Problem(np.array([row]), header, reason, remedy))
