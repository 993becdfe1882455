import io
import re

import openpyxl
import pyogrio
import pyogrio.raw
import pytest

import tirante
from support import csv_frame, results_of, run_cli
from tirante.report.exports import workbook
from tirante.report.formats import count


@pytest.mark.parametrize("name", tirante.examples())
def test_run_writes_everything_with_one_set_of_totals(name, tmp_path):
    assert run_cli("run", name, "--out", tmp_path / "out").returncode == 0
    out, study = tmp_path / "out", tirante.example(name)
    deaths = tirante.Results(study).scenario.totals["expected"]["deaths"]
    for table in ("scenario", "places"):
        assert csv_frame((out / f"{table}.csv").read_text())["deaths"].sum() == pytest.approx(
            deaths
        )
    assert csv_frame((out / "ranking.csv").read_text())["deaths"].max() == pytest.approx(deaths)
    book = openpyxl.load_workbook(out / "results.xlsx", read_only=True)
    header, *rows = book["places"].values
    assert sum(row[header.index("deaths (people)")] or 0 for row in rows) == pytest.approx(deaths)
    for layer, _ in pyogrio.list_layers(out / "layers.gpkg"):
        table = pyogrio.raw.read_arrow(out / "layers.gpkg", layer=layer)[1].to_pandas()
        assert table["deaths"].sum() == pytest.approx(deaths)
        assert ("synthetic" in table) == study.stock.synthetic
    page = re.sub(r"<script>.*?</script>", "", (out / "report.html").read_text(), flags=re.DOTALL)
    assert f"<b>{count(deaths)}</b>" in page
    assert ("Synthetic data" in page) == study.stock.synthetic
    assert ("synthetic" in str(list(book["about"].values))) == study.stock.synthetic
    book.close()


def test_a_users_text_stays_text():
    name = "=1+1<script>alert(1)</script>"
    results = results_of(
        f"id,class,lat,lon\n{name},A,42,13\n007,B,42.1,13", 0.2, plans=(tirante.Plan(name=name),)
    )
    book = openpyxl.load_workbook(io.BytesIO(workbook(results)))
    assert [(cell.value, cell.data_type) for cell in book["scenario"]["A"][1:]] == [
        (name, "s"),
        ("007", "s"),
    ]
    page = tirante.report_html(results).decode()
    assert "<script>alert" not in page
    assert "=1+1&lt;script&gt;" in page
    assert "The annual loss is left out" in page
