"""Limits, and the rule that a file is only ever data. Every file and server here is our own."""

import http.server
import io
import os
import sqlite3
import subprocess
import sys
import tempfile
import threading
import zipfile
from contextlib import closing

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import tirante
from files.writers import FRAME, geojson, layer, zipped
from support import said, stock_of, upload


def too_many_bytes(path):
    with path.open("wb") as file:
        file.truncate(2_000_000_001)


def too_many_rows(path):
    path.write_bytes(b"class\n" + b"A\n" * 20_000_001)


def too_many_columns(path):
    path.write_text("class" + ",x" * 3000 + "\nA\n")


def too_many_cells(path):
    path.write_text("class" + ",x" * 1900 + "\n" + "A\n" * 200_000)


def huge_once_unpacked(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/workbook.xml", "w") as member,
    ):
        for _ in range(101):
            member.write(bytes(10_000_000))


def one_stray_cell(path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "class", "x"
    book.save(path)


def one_long_word_in_every_row(path):
    column = pa.DictionaryArray.from_arrays(pa.array([0] * 100_000, pa.int32()), ["x" * 100_000])
    pq.write_table(pa.table({"id": column}), path, store_schema=False)


@pytest.mark.parametrize(
    ("write", "words"),
    [
        (too_many_bytes, "2,000,000,000 bytes"),
        (too_many_rows, "20,000,000 rows"),
        (too_many_columns, "2,000 columns"),
        (too_many_cells, "300,000,000 cells"),
        (huge_once_unpacked, "once unpacked"),
        (one_stray_cell, "stray cell"),
        (one_long_word_in_every_row, "once unpacked"),
    ],
)
def test_a_file_past_a_limit_is_refused_under_a_cap_on_memory(tmp_path, write, words):
    write(tmp_path / "big")
    capped = (
        "import resource; resource.setrlimit(resource.RLIMIT_DATA, (900_000_000,) * 2);"
        "from tirante.cli import main; main()"
    )
    # Each thread reserves memory, so the count must not depend on the machine.
    threads = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"], "1")
    run = subprocess.run(
        [sys.executable, "-c", capped, "scenario", tmp_path / "big", "--pga", "0.1"],
        env=os.environ | threads | {"ARROW_DEFAULT_MEMORY_POOL": "system"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 2, run.stderr
    assert "over the limit" in run.stderr
    assert words in run.stderr


@pytest.fixture
def listener():
    """A local web server: its address, and the requests that it has had."""
    requests = []

    class Handler(http.server.BaseHTTPRequestHandler):
        def log_request(self, *_):
            requests.append(self.path)

    server = http.server.HTTPServer(("127.0.0.1", 0), Handler)
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    yield f"http://127.0.0.1:{server.server_port}/x", requests
    server.shutdown()
    server.server_close()


def test_a_link_in_geojson_is_not_followed(listener):
    address, requests = listener
    stock = stock_of(geojson(crs={"type": "link", "properties": {"href": address}}))
    assert "ignored" in said(stock)
    assert not requests


def test_an_address_is_not_a_path(listener):
    address, requests = listener
    with pytest.raises(tirante.InputError, match="no such file"):
        tirante.read_stock(f"/vsicurl/{address}.shp")
    assert not requests


@pytest.mark.parametrize("name", ["a.vrt", "a.geojson", "a.gpkg", "a.shp", "a.csv"])
def test_a_virtual_layer_cannot_read_another_file_under_any_name(tmp_path, name):
    other = tmp_path / "other.csv"
    other.write_text("id,class\nprivate,A\n")
    virtual = (
        f'<OGRVRTDataSource><OGRVRTLayer name="other"><SrcDataSource>{other}</SrcDataSource>'
        "</OGRVRTLayer></OGRVRTDataSource>"
    )
    names = ["a.shp", "a.shx", "a.dbf"] if name == "a.shp" else [name]
    with pytest.raises(tirante.InputError, match=r"not a table|damaged"):
        tirante.read_stock([upload(virtual, each) for each in names])


@pytest.mark.parametrize(
    "script",
    [
        "ALTER TABLE town RENAME TO hidden; CREATE VIEW town AS SELECT * FROM hidden",
        "PRAGMA writable_schema=ON; INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0,"
        " 'CREATE VIRTUAL TABLE v USING VirtualOGR(''other.csv'')')",
        "PRAGMA writable_schema=ON; INSERT INTO sqlite_master VALUES ('table', 'v', 'v', 0,"
        " 'CREATE /**/ VIRTUAL TABLE v USING VirtualOGR(''other.csv'')')",
    ],
    ids=["view", "virtual table", "disguised virtual table"],
)
def test_queries_in_a_geopackage_are_not_run(tmp_path, script):
    path = layer(tmp_path / "town.gpkg", layer_options={"SPATIAL_INDEX": "NO"})
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)
    with pytest.raises(tirante.InputError, match="does not run"):
        tirante.read_stock(path)


def test_a_coordinate_system_cannot_name_a_file(tmp_path):
    path = layer(tmp_path / "town.shp")
    extension = f'EXTENSION["PROJ4","+proj=longlat +nadgrids={tmp_path}/grid.gsb"]]'
    path.with_suffix(".prj").write_text(f"{path.with_suffix('.prj').read_text()[:-1]},{extension}")
    with pytest.raises(tirante.InputError, match="refers to another file"):
        tirante.read_stock(path)


def test_names_in_a_zip_or_an_upload_never_reach_the_disk(tmp_path, monkeypatch):
    source, scratch = tmp_path / "source", tmp_path / "deep" / "scratch"
    source.mkdir()
    scratch.mkdir(parents=True)
    layer(source / "town.shp")
    members = {f"../../{path.name}": path.read_bytes() for path in source.iterdir()}
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    monkeypatch.chdir(scratch)
    before = set(tmp_path.rglob("*"))
    assert len(stock_of(zipped(members), "town.zip")) == len(FRAME)
    assert len(tirante.read_stock([upload(c, name) for name, c in members.items()])) == len(FRAME)
    assert set(tmp_path.rglob("*")) == before


def test_a_zip_within_a_zip_is_refused():
    with pytest.raises(tirante.InputError, match="another zip"):
        stock_of(zipped({"town.csv": zipped({"town.csv": "class\nA\n"})}))


def test_a_formula_in_a_workbook_is_not_run():
    book, stream = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["class", "buildings"])
    book.active.append(["A", "=2+3"])
    book.save(stream)
    assert 'Column "buildings" is blank in row 2' in said(stock_of(stream.getvalue()))
