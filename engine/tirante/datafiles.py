"""Access to the tables of `data/`, in a wheel or in a checkout."""

import csv
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from types import MappingProxyType

from tirante.errors import InputError
from tirante.words import listed, plain_key, quoted

Record = Mapping[str, str]


def data_path(name: str) -> Path:
    package = Path(__file__).parent
    shipped = package / "data"
    return (shipped if shipped.is_dir() else package.parents[1] / "data") / name


@cache
def records(name: str) -> tuple[Record, ...]:
    """The rows of a shipped table, as text."""
    with data_path(name).open(encoding="utf-8", newline="") as file:
        return tuple(MappingProxyType(row) for row in csv.DictReader(file))


def titles(name: str, key: str = "name") -> dict[str, str]:
    """The entries of a shipped table: the name of each, and its title."""
    return {row[key]: row["title"] for row in records(name)}


def entry(name: str, wanted: str, kind: str, key: str = "name") -> list[Record]:
    """The rows of one named entry, whatever the case or spacing of `wanted`."""
    rows = [row for row in records(name) if plain_key(row[key]) == plain_key(wanted)]
    if not rows:
        raise InputError(
            f"There is no {kind} called {quoted(wanted)}.",
            f"Choose {listed(titles(name, key), 'or')}.",
            value=wanted,
        )
    return rows
