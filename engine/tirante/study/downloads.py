"""Public files that Tirante may not ship: fetched on request, checked by digest, and kept."""

import os
from pathlib import Path

from tirante.datafiles import entry
from tirante.errors import InputError
from tirante.files.sources import Upload
from tirante.hazard.national_grid import NationalGrid, read_grid
from tirante.hazard.stations import read_stations
from tirante.notices import Notice
from tirante.stock.model import Stock
from tirante.stock.reading import read_stock
from tirante.study.examples import example
from tirante.study.inputs import inputs_of
from tirante.study.model import Study

_TABLE = "inputs/downloads.csv"
_ORIGIN = "https://raw.githubusercontent.com"
_TIMEOUT_SECONDS = 15


def fetch(name: str) -> Upload:
    """`TIRANTE_MIRROR` replaces the address's start, and `TIRANTE_CACHE` the folder kept in."""
    import pooch

    (about,) = entry(_TABLE, name, "download")
    address = f"{os.environ.get('TIRANTE_MIRROR', _ORIGIN).rstrip('/')}/{about['path']}"
    file = about["path"].rpartition("/")[2]
    pooch.get_logger().setLevel("WARNING")
    try:
        kept = pooch.retrieve(
            address,
            f"sha256:{about['sha256']}",
            f"{about['sha256'][:12]}-{file}",
            os.environ.get("TIRANTE_CACHE") or pooch.os_cache("tirante"),
            downloader=pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS),
        )
        return Upload(file, Path(kept).read_bytes())
    except ValueError:
        problem = "What was downloaded is not the file expected, so it is not used."
    except OSError:
        problem = "It could not be downloaded: this computer may be offline."
    raise InputError(problem, f"Get it elsewhere from {address}, and upload it.", file=file)


def national_grid() -> NationalGrid:
    return read_grid(fetch("grid"))


def laquila_survey() -> Study:
    """The real inspections of 2009, under the shaking that the stations recorded."""
    survey, stations, rupture = map(fetch, ("survey", "stations", "rupture"))
    read, field = read_stock(survey), read_stations(stations, rupture, "normal")
    credits = [
        Notice(f"{entry(_TABLE, n, 'download')[0]['credit']}.") for n in ("survey", "stations")
    ]
    # The PGA stays with the rows, so that they can still be fitted under another earthquake.
    table = read.table.assign(pga_g=field.shake(read)[0])
    return Study(
        stock=Stock(table, "L'Aquila 2009, the real survey", (*credits, *read.notices)),
        shaking=field,
        hazard=example("laquila").hazard,
        inputs=(*inputs_of("stock", [survey]), *inputs_of("shaking", [stations, rupture])),
    )
