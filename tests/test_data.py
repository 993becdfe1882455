import pytest

from support import ROOT
from tirante.datafiles import records

COEFFICIENTS = [
    str(path.relative_to(ROOT / "data"))
    for path in sorted((ROOT / "data").rglob("*.csv"))
    if path.parent.name not in ("inputs", "examples")
]


@pytest.mark.parametrize("name", COEFFICIENTS)
def test_every_coefficient_has_a_source_or_is_called_an_assumption(name):
    assert records(name)
    assert all(row["source"].strip() for row in records(name))
