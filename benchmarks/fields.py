"""ShakeMap sampling against SciPy, gridding against Shapely, and the station field's memory."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from scipy.interpolate import RegularGridInterpolator

import tirante
from measure import SHARED_DATA, median_seconds, peak_megabytes, report
from tirante.files.reader import read_table
from tirante.stock.census.exposure import census_stock
from tirante.stock.census.indicators import read_sections


def shakemap() -> bool:
    found = tirante.read_shakemap(SHARED_DATA / "shakemaps/usgs_salo_2004_grid.xml")
    rng, grid = np.random.default_rng(0), found.pga_g.array
    ends = (found.south, found.north), (found.west, found.east)
    lat, lon = (rng.uniform(low, high, 1_000_000) for low, high in ends)
    axes = tuple(
        np.linspace(low, high, count) for (low, high), count in zip(ends, grid.shape, strict=True)
    )
    interpolator, points = (
        RegularGridInterpolator(axes, grid[::-1].copy()),
        np.column_stack([lat, lon]),
    )
    assert np.allclose(found.sample(lat, lon), interpolator(points), rtol=0.02)
    ours, peer = median_seconds(lambda: found.sample(lat, lon), lambda: interpolator(points))
    return report("A ShakeMap at 1,000,000 points, against SciPy", ours, peer, "s", 2)


def gridding() -> bool:
    """From tables in memory to the finished stock. The counts on Naples' polygons are synthetic."""
    places = read_table(SHARED_DATA / "istat2011/R15_11_WGS84.shp")
    counts = {"P1": 200, "E3": 18, "E5": 9} | {f"E{period}": 2 for period in range(8, 17)}
    sections = read_sections(
        read_table(pd.DataFrame({"SEZ2011": places.cells["SEZ2011"], **counts}))
    )
    polygons = shapely.make_valid(places.geometry)

    def overlay() -> object:
        west, south, east, north = shapely.total_bounds(polygons)
        x, y = np.mgrid[west:east:250, south:north:250].reshape(2, -1)
        cells = shapely.box(x, y, x + 250, y + 250)
        section, cell = shapely.STRtree(cells).query(polygons, "intersects")
        return shapely.area(shapely.intersection(polygons[section], cells[cell]))

    options = tirante.CensusOptions(grid=True)
    ours, peer = median_seconds(lambda: census_stock(sections, options, places), overlay)
    return report("Gridding Naples' 4,301 sections, against a bare overlay", ours, peer, "s", 3)


def stations() -> bool:
    def megabytes(rows: int) -> float:
        files = [
            str(SHARED_DATA / "laquila2009" / name) for name in ("stations.csv", "rupture.json")
        ]
        setup = (
            f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\n"
            "import os; os.environ['ARROW_DEFAULT_MEMORY_POOL'] = 'system'\n"
            "import ctypes, scipy.spatial, stocks, tirante\n"
            f"stock = tirante.read_stock(stocks.synthetic_buildings({rows}))\n"
            f"field = tirante.read_stations(*{files}); ctypes.CDLL(None).malloc_trim(0)"
        )
        return peak_megabytes(setup, "field.shake(stock)")

    what = "Memory of the station field, 2,000,000 rows against 500,000"
    return report(what, megabytes(2_000_000), megabytes(500_000), "MB", 4.4)


if __name__ == "__main__":
    sys.exit(not all([shakemap(), gridding(), stations()]))
