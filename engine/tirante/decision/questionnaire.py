"""The workbook that a participant fills in, and reading it back."""

import math
from itertools import combinations
from pathlib import PurePosixPath

import numpy as np

from tirante.decision.ahp import STRONGEST_JUDGEMENT, Comparisons
from tirante.decision.priorities import CRITERIA, CRITERION_LABELS, SUB_CRITERIA, Participant
from tirante.errors import InputError
from tirante.files.numbers import NumberReader
from tirante.files.reader import TableSource, read_table
from tirante.files.table import Table
from tirante.files.template import blank_workbook
from tirante.files.vocabulary import Column, Vocabulary
from tirante.notices import Notice, warning
from tirante.words import listed, plain_key, quoted, some_rows

_COLUMNS = [
    Column("participant", "Your name", help="Once is enough.", aliases=("name", "nome")),
    Column(
        "level",
        "Level",
        help="The first three rows are needed. Answer any other level whole, or not at all.",
    ),
    Column("first", "One thing", help="Leave it as it is."),
    Column("second", "The other", help="Leave it as it is."),
    Column("matters_more", "Which matters more?", help="Write first, second or equal."),
    Column(
        "times",
        "How many times more?",
        "1–9",
        "3 slightly, 5 moderately, 7 strongly, 9 absolutely.",
    ),
]
_LEVELS = {"criteria": CRITERIA, **SUB_CRITERIA}
_NAMES = {
    plain_key(text): name for name, label in CRITERION_LABELS.items() for text in (name, label)
}
_SIDES = {"first": 1, "primo": 1, "second": -1, "secondo": -1, "equal": 0, "uguale": 0}


def questionnaire() -> bytes:
    rows = [
        [None, level, CRITERION_LABELS[first], CRITERION_LABELS[second]]
        for level, items in _LEVELS.items()
        for first, second in combinations(items, 2)
    ]
    choices = {"matters_more": ["first", "second", "equal"], "times": list("123456789")}
    return blank_workbook(_COLUMNS, choices, rows, width=28)


def read_questionnaire(source: TableSource) -> tuple[list[Participant], list[Notice]]:
    """A name holds for the rows under it, so one sheet may have several people's answers."""
    vocabulary = Vocabulary(_COLUMNS)
    table = read_table(source, vocabulary=vocabulary).regular()
    headers = vocabulary.require(table, ("first", "second", "matters_more", "times"))
    notices = [notice for notice in table.notices if notice.option != "sheet"]
    names = np.full(len(table.cells), PurePosixPath(table.file).stem, dtype=object)
    if "participant" in headers and (given := table.cells[headers["participant"]]).any():
        names = given.where(given != "").ffill().bfill().to_numpy(dtype=object)
    else:
        notices.append(warning(f"{table.file} names nobody, so its own name is used."))

    answers: dict[str, dict[tuple[str, str], tuple[int, float]]] = {}
    for name, row, (first, second, ratio) in zip(
        names, table.rows, _answers(table, headers), strict=True
    ):
        own = answers.setdefault(name, {})
        if (first, second) in own:
            problem = f"{quoted(name)} compares this pair in row {own[first, second][0]} too."
            raise InputError(problem, "Keep one, or add a name.", file=table.file, row=int(row))
        own[first, second], own[second, first] = (row, ratio), (row, 1 / ratio)

    people = []
    for name, own in answers.items():
        levels = {level: _level(table.file, name, level, own) for level in _LEVELS}
        if skipped := [level for level, judged in levels.items() if judged is None]:
            notices.append(Notice(f"{name} gives no judgements within {listed(skipped, 'or')}."))
        within = {level: judged for level in SUB_CRITERIA if (judged := levels[level])}
        people.append(Participant(name=name, criteria=levels["criteria"], sub_criteria=within))
    return people, notices


def _answers(table: Table, headers: dict[str, str]) -> list[tuple[str, str, float]]:
    """Each row's pair, and how many times more the first matters: NaN if it is not answered."""
    keys = {name: table.cells[header].map(plain_key) for name, header in headers.items()}
    first, second = (keys[side].map(_NAMES) for side in ("first", "second"))
    for side, found in (("first", first), ("second", second)):
        table.require(
            found.notna().to_numpy(),
            headers[side],
            "is not a criterion",
            "Keep the names as they were.",
        )
    level = {item: name for name, items in _LEVELS.items() for item in items}
    alike = ((first.map(level) == second.map(level)) & (first != second)).to_numpy()
    table.require(
        alike,
        headers["second"],
        "cannot be compared with the first",
        "Keep the pairs as they were.",
    )

    said = keys["matters_more"]
    named = said.map(_NAMES)
    sides = np.select([named == first, named == second], [1, -1], said.map(_SIDES).astype(float))
    read = NumberReader(table, measures=[headers["times"]]).read(headers["times"])
    times, blank = read.values, (said == "").to_numpy()
    sides = np.where(blank & (times == 1), 0, sides)
    unanswered = blank & np.isnan(times) & ~read.unreadable
    known = unanswered | ~np.isnan(sides)
    table.require(
        known,
        headers["matters_more"],
        "does not say which matters more",
        "Write first, second or equal.",
    )
    times = np.where((sides == 0) & np.isnan(times), 1, times)
    on_scale = unanswered | ((times >= 1) & (times <= STRONGEST_JUDGEMENT) & ~read.unreadable)
    table.require(on_scale, headers["times"], "is not a strength", "Write 1 to 9.")
    table.require(
        (sides != 0) | (times == 1),
        headers["times"],
        "contradicts equal",
        "Write 1, or choose a side.",
    )
    return list(
        zip(first, second, np.where(unanswered, np.nan, times**sides).tolist(), strict=True)
    )


def _level(
    file: str, name: str, level: str, own: dict[tuple[str, str], tuple[int, float]]
) -> Comparisons | None:
    pairs = list(combinations(_LEVELS[level], 2))
    found = [own.get(pair, (0, math.nan)) for pair in pairs]
    missing = [
        (pair, row) for pair, (row, ratio) in zip(pairs, found, strict=True) if math.isnan(ratio)
    ]
    if not missing:
        return Comparisons(items=_LEVELS[level], ratios=tuple(ratio for _, ratio in found))
    if len(missing) == len(pairs) and level != "criteria":
        return None
    rows = [row for _, row in missing if row]
    first, second = (CRITERION_LABELS[item].lower() for item in missing[0][0])
    raise InputError(
        f"The questionnaire of {quoted(name)} is not finished: {len(missing)} of the {len(pairs)} "
        f"pairs of {level} have no answer, such as {first} against "
        f"{second}{f' ({some_rows(rows)})' if rows else ''}.",
        "Answer them." if level == "criteria" else "Answer them, or clear that level.",
        file=file,
    )
