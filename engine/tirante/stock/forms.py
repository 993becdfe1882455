"""The two forms of a stock's table: a row a building or group (long), or a row a place (wide)."""

import numpy as np
import pandas as pd

from tirante.arrays import FloatArray
from tirante.classes import CLASSES, standard_class
from tirante.notices import Notice, warning
from tirante.stock.cells import Cells
from tirante.stock.dwellings import share_population
from tirante.words import counted, listed, quoted, some, some_rows

# Far above any real row, and low enough that no sum overflows.
_MOST_BUILDINGS = 1e9
_MOST_RESIDENTS = 1e10


def is_wide(cells: Cells) -> bool:
    return "class" not in cells and any(name in cells for name in CLASSES)


def long_form(cells: Cells, frame: pd.DataFrame) -> pd.DataFrame:
    """`frame` with `class`, `buildings` and `residents`, as far as the table gives them."""
    if "class" in cells:
        frame["class"] = cells.category(
            "class",
            standard_class,
            "is not a vulnerability class",
            "Use A, B, C or D, or a subclass such as A-L or C1.",
        )
    if counts := [quoted(cells.headers[name]) for name in CLASSES if name in cells]:
        text = f"The table has a class column, so {listed(counts)} are not read as counts."
        cells.notices.append(warning(text, "columns"))
    if "buildings" in cells:
        frame["buildings"] = _counts(cells, "buildings", blank=1)
    else:
        frame["buildings"] = 1.0
        text = "There is no column of counts, so each row is one building."
        cells.notices.append(Notice(text, option="columns"))
    if people := _people_column(cells, "residents", "population"):
        frame["residents"] = cells.amount(people, _MOST_RESIDENTS)
        if people == "population" and "class" in cells and "buildings" in cells:
            frame["residents"] = _share_repeated_population(cells, frame)
    _note_duplicates(cells, frame, by_class="class" in cells and "buildings" in cells)
    return frame


def wide_form(cells: Cells, frame: pd.DataFrame) -> pd.DataFrame:
    """`frame` with a row for each class of each place."""
    present = [name for name in CLASSES if name in cells]
    if absent := [name for name in CLASSES if name not in cells]:
        text = f"There is no column for class {listed(absent, 'or')}, so no such buildings."
        cells.notices.append(warning(text, "columns"))
    counts = np.column_stack([_counts(cells, name, blank=0) for name in present])
    total = counts.sum(axis=1)
    if "buildings" in cells:
        stated = cells.amount("buildings", _MOST_BUILDINGS, rejects=False)
        if (differs := np.abs(stated - total) > 0.5).any():
            text = (
                f"The classes do not add up to {quoted(cells.headers['buildings'])} in "
                f"{some_rows(cells.table.rows[differs])}. The counts by class are used."
            )
            cells.notices.append(warning(text))
    _note_duplicates(cells, frame, by_class=False)

    places = np.repeat(np.arange(len(frame)), len(present))
    classes = np.tile([CLASSES.index(name) for name in present], len(frame))
    frame = frame.iloc[places].copy(deep=False)
    frame["class"] = pd.Categorical.from_codes(classes, pd.Index(CLASSES))
    frame["buildings"] = counts.ravel()
    if people := _people_column(cells, "population", "residents"):
        population = cells.amount(people, _MOST_RESIDENTS)
        frame["residents"] = share_population(population[places], counts.ravel(), classes, places)
        if (unhoused := (total == 0) & (population > 0)).any():
            text = (
                f"{counted(population[unhoused].sum(), 'resident')} left out: there are no "
                f"buildings in {some_rows(cells.table.rows[unhoused])}."
            )
            cells.notices.append(warning(text))
    return frame


def _counts(cells: Cells, name: str, blank: int) -> FloatArray:
    before = len(cells.problems)
    counts = cells.amount(name, _MOST_BUILDINGS)
    empty = np.isnan(counts)
    for problem in cells.problems[before:]:
        empty &= ~np.isin(cells.table.rows, problem.rows)
    if empty.any():
        text = (
            f"Column {quoted(cells.headers[name])} is blank in "
            f"{some_rows(cells.table.rows[empty])}: taken as {counted(blank, 'building')}."
        )
        cells.notices.append(warning(text) if blank else Notice(text))
    return np.where(empty, blank, counts) if empty.any() else counts


def _people_column(cells: Cells, first: str, second: str) -> str | None:
    if first in cells and second in cells:
        used, other = quoted(cells.headers[first]), quoted(cells.headers[second])
        cells.notices.append(
            Notice(f"Residents are read from {used}, not {other}.", "note", "columns")
        )
    return next((name for name in (first, second) if name in cells), None)


def _share_repeated_population(cells: Cells, frame: pd.DataFrame) -> FloatArray:
    """A place's population written on each of its rows is one total, not one for each."""
    population = frame["residents"].to_numpy()
    for key in (name for name in ("id", "municipality") if name in cells):
        places, _ = pd.factorize(frame[key], use_na_sentinel=False)
        by_place = frame["residents"].groupby(places)
        if by_place.size().max() > 1 and by_place.nunique().max() == 1:
            text = (
                f"{quoted(cells.headers['population'])} is the same on every row of each {key}, "
                "so it is read as their total and shared by dwellings, not as each row's own."
            )
            cells.notices.append(warning(text, "columns"))
            letters = pd.Index(CLASSES).get_indexer(pd.Index(frame["class"].astype("str").str[0]))
            total = by_place.transform("first").to_numpy()
            return share_population(total, frame["buildings"].to_numpy(), letters, places)
    return np.asarray(population)


def _note_duplicates(cells: Cells, frame: pd.DataFrame, by_class: bool) -> None:
    if cells.ids_differ():
        return
    twins = frame.duplicated(["id", "class"] if by_class else ["id"], keep=False).to_numpy()
    if twins.any():
        ids = some([quoted(text) for text in frame["id"][twins].unique()], 3)
        text = (
            f"Duplicate ids{' within a class' if by_class else ''}: {ids} "
            f"({some_rows(cells.table.rows[twins])}). Every row is counted; remove any that is "
            "there twice."
        )
        cells.notices.append(warning(text))
