"""A blank workbook for each kind of input."""

from collections.abc import Callable
from functools import partial

from tirante.classes import CLASSES
from tirante.decision.priorities import CRITERIA
from tirante.files.template import blank_workbook
from tirante.files.vocabulary import Column, Vocabulary
from tirante.stock.columns import USES, stock_vocabulary

_CHOICES = {
    "class": CLASSES,
    "use": USES,
    "damage": [f"D{grade}" for grade in range(6)],
    "grade": list("12345"),
}
_SAATY = [*(f"1/{n}" for n in range(9, 1, -1)), *map(str, range(1, 10))]


def _stock(*names: str) -> bytes:
    return blank_workbook([stock_vocabulary().columns[name] for name in names], _CHOICES)


def _whole(kind: str) -> bytes:
    return blank_workbook(list(Vocabulary.shipped(kind).columns.values()), _CHOICES)


def _matrix() -> bytes:
    hint = "How many times more the row matters than {}: 1/9 to 9. One half is enough."
    columns = [
        Column("criterion", "Criterion", help="The same names as across the top."),
        *(Column(name, name.capitalize(), help=hint.format(name)) for name in CRITERIA),
    ]
    rows = [[row, *("1" if row == column else None for column in CRITERIA)] for row in CRITERIA]
    return blank_workbook(columns, dict.fromkeys(CRITERIA, _SAATY), rows)


_BUILDINGS = ("id", "class", "buildings", "residents", "floor_area_m2", "lat", "lon", "pga_g")

TEMPLATES: dict[str, Callable[[], bytes]] = {
    "Buildings": partial(_stock, *_BUILDINGS, "municipality", "use", "damage"),
    "Town counts": partial(_stock, "id", *CLASSES, "population", "lat", "lon", "pga_g"),
    "Hazard curve": partial(_whole, "hazard"),
    "Fragility curves": partial(_whole, "fragility"),
    "Comparison matrix": _matrix,
}
