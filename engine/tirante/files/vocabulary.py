"""The columns that one kind of input may have, and the headers that stand for them."""

import difflib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Self

from tirante.datafiles import records
from tirante.errors import InputError
from tirante.files.table import Table
from tirante.notices import Notice, warning
from tirante.words import listed, plain_key, quoted, some

UNUSED = "unused"
_SHAPEFILE_NAME_LENGTH = 10
_SHORTEST_HINT = 5


@dataclass(frozen=True)
class Column:
    name: str
    label: str
    unit: str = ""
    help: str = ""
    aliases: tuple[str, ...] = ()
    """Best first: of two headers that fit, the earlier alias wins."""
    header_units: tuple[str, ...] = ()
    """Units that a header may carry after an alias, as in `Floor area (m2)`."""


class Vocabulary:
    def __init__(self, columns: Iterable[Column] = ()) -> None:
        self.columns = {column.name: column for column in columns}
        self._keys: dict[str, tuple[str, int]] = {}
        spellings = [
            (alias, column, rank)
            for column in self.columns.values()
            for rank, alias in enumerate((column.name, *column.aliases))
        ]
        for alias, column, rank in spellings:
            for unit in ("", *column.header_units):
                self._keys.setdefault(plain_key(alias + unit), (column.name, rank))
        self._cut: dict[str, set[str]] = {}
        for alias, column, _ in spellings:
            for joiner in ("", "_"):
                whole = alias.replace(" ", joiner)
                if len(whole) > _SHAPEFILE_NAME_LENGTH:
                    key = plain_key(whole[:_SHAPEFILE_NAME_LENGTH])
                    self._cut.setdefault(key, set()).add(column.name)

    @classmethod
    def shipped(cls, name: str) -> Self:
        return cls(
            Column(
                row["name"],
                row["label"],
                row["unit"],
                row["help"],
                tuple(filter(None, row["aliases"].split("|"))),
                tuple(filter(None, row["header_units"].split("|"))),
            )
            for row in records(f"inputs/{name}_columns.csv")
        )

    def meaning(self, header: str) -> str | None:
        found = self._find(header)
        return found[0] if found else None

    def _find(self, header: str) -> tuple[str, int] | None:
        key = plain_key(_without_copy_number(header))
        if key in self._keys:
            return self._keys[key]
        cut = self._cut.get(key, set())
        if len(header) == _SHAPEFILE_NAME_LENGTH and len(cut) == 1:
            return next(iter(cut)), len(self._keys)
        return None

    def match(
        self, table: Table, by_hand: Mapping[str, str] | None = None
    ) -> tuple[dict[str, str], list[Notice]]:
        """The header that holds each column found. `by_hand` maps headers to names or `UNUSED`."""
        chosen, settled = self._chosen_by_hand(table, by_hand or {})
        notices = []
        candidates = [(found, h) for h in table.headers if (found := self._find(h))]
        for (name, _), header in sorted(candidates, key=lambda pair: pair[0][1]):
            if header in settled:
                continue
            first = chosen.setdefault(name, header)
            if first == header or first in settled:
                continue
            label = self.columns[name].label
            twins = plain_key(_without_copy_number(header)) == plain_key(first)
            if twins and not table.cells[first].equals(table.cells[header]):
                raise InputError(
                    f"Two columns, {quoted(first)} and {quoted(header)}, could be {label}, "
                    "and they differ.",
                    "Remove one, or say which to use.",
                    file=table.file,
                    option="columns",
                )
            text = f"{label} is read from {quoted(first)}, not from {quoted(header)}."
            notices.append(Notice(text, option="columns"))
        settled.add(table.row_names or "")
        unknown = [h for h in table.headers if h not in settled and not self._find(h)]
        return chosen, notices + self._unknown_notices(unknown, chosen)

    def require(self, table: Table, names: Iterable[str]) -> dict[str, str]:
        """As `match`, for a small input whose columns are all needed."""
        headers, _ = self.match(table)
        if missing := [name for name in names if name not in headers]:
            raise InputError(
                f"There is no column {listed(map(quoted, missing), 'or')}; "
                f"found {some([quoted(header) for header in table.headers])}.",
                "Add it, or rename the column that holds it.",
                file=table.file,
            )
        return headers

    def _chosen_by_hand(
        self, table: Table, by_hand: Mapping[str, str]
    ) -> tuple[dict[str, str], set[str]]:
        by_key = {plain_key(header): header for header in table.headers}
        chosen: dict[str, str] = {}
        settled = set()
        for given, wanted in by_hand.items():
            header = given if given in table.cells else by_key.get(plain_key(given))
            name = UNUSED if wanted == UNUSED else self.meaning(wanted)
            if header is None:
                problem = f"There is no column {quoted(given)}."
                remedy = f"The file has {some([quoted(h) for h in table.headers], 20)}."
            elif name is None:
                problem = f"{quoted(wanted)} is not a column that Tirante reads."
                remedy = f"Choose one of {some([UNUSED, *self.columns], 20)}."
            elif name != UNUSED and chosen.setdefault(name, header) != header:
                problem = f"{quoted(chosen[name])} and {quoted(header)} are both set to {name}."
                remedy = "Keep one."
            else:
                settled.add(header)
                continue
            raise InputError(problem, remedy, file=table.file, option="columns")
        return chosen, settled

    def _unknown_notices(self, unknown: list[str], chosen: Mapping[str, str]) -> list[Notice]:
        if not unknown:
            return []
        text = f"Columns not recognised, so not used: {some([quoted(h) for h in unknown], 8)}."
        notices = [Notice(text, option="columns")]
        # Numbered headers, such as P16 beside P15, are alike without being slips.
        unknown = [header for header in unknown if not any(map(str.isdigit, header))]
        wanted = {
            key: column.name
            for column in self.columns.values()
            for key in map(plain_key, (column.name, *column.aliases))
            if column.name not in chosen and len(key) >= _SHORTEST_HINT
        }
        for header in unknown:
            if close := difflib.get_close_matches(plain_key(header), wanted, 1, cutoff=0.85):
                label = self.columns[wanted[close[0]]].label
                text = f"{quoted(header)} is not used, but it looks like {label}."
                notices.append(warning(text, "columns"))
        return notices


def _without_copy_number(header: str) -> str:
    return re.sub(r" #\d+$", "", header)
