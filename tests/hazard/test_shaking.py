import math

import pandas as pd
import pytest

import tirante
from support import results_of, said, upload
from tirante.hazard.curve import site

PERIODS = (30, 50, 72, 101, 140, 201, 475, 975, 2475)


@pytest.mark.parametrize(
    ("name", "lat", "lon"),
    [
        ("L'Aquila", 42.3498, 13.3995),
        ("mirandola", 44.8873, 11.0660),
        ("campi", 42.853, 13.10),
        ("foggia", 41.4622, 15.5446),
        ("pinerolo", 44.8850, 7.3310),
        ("Torre Pellice", 44.8205, 7.2235),
        ("villar-pellice", 44.8085, 7.1595),
    ],
)
def test_each_site_lies_among_the_nearest_nodes_of_the_national_grid(shared, name, lat, lon):
    grid = pd.read_csv(shared / "ntc" / "spettri2008.csv")
    distance = (grid["LAT"] - lat) ** 2 + ((grid["LON"] - lon) * math.cos(math.radians(lat))) ** 2
    nodes = grid.loc[distance.nsmallest(6).index]
    for years in PERIODS:
        around = nodes[f"T{years}ag"] / 10
        assert around.min() - 1e-4 <= site(name).pga_at(years) <= around.max() + 1e-4


def test_hazard_is_a_power_law_between_its_points():
    curve = tirante.HazardCurve(name="planted", return_periods=(100, 10_000), pga_g=(0.1, 1.0))
    assert curve.pga_at(400) == pytest.approx(0.2)


def test_a_site_shakes_every_row_and_says_that_it_is_rock():
    shaking = tirante.SiteHazard(curve="laquila", return_period=475)
    scenario = results_of("class\nA\nB", shaking=shaking).scenario
    assert scenario.pga_g == pytest.approx(0.2607)
    assert "flat rock" in said(scenario)


@pytest.mark.parametrize("years", [29, 2476, 0, -475])
def test_a_return_period_off_the_curve_is_refused(years):
    with pytest.raises(tirante.InputError, match="from 30 to 2475"):
        tirante.SiteHazard(curve="campi", return_period=years)


@pytest.mark.parametrize(("pga", "message"), [(15.5, "0.155 g"), (152, "cm/s² .0.155"), (-1, "-1")])
def test_a_pga_in_another_unit_is_refused_with_its_likely_meaning(pga, message):
    with pytest.raises(tirante.InputError, match=message):
        tirante.UniformPga(pga_g=pga)


def test_a_pga_that_could_be_metres_per_second_squared_is_queried():
    assert "m/s²" in said(results_of("class\nA", 1.52).scenario)


def test_a_stock_with_no_pga_needs_an_earthquake():
    with pytest.raises(tirante.InputError, match="No earthquake"):
        _ = results_of("class\nA").scenario


def test_a_hazard_file_may_be_italian_and_unordered():
    curve = tirante.read_hazard(upload("TR (anni);ag\n2.475;0,45\n475;0,26\n"))
    assert (curve.return_periods, curve.pga_g) == ((475, 2475), (0.26, 0.45))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("50,0.2\n475,0.1", "row 3.*below the PGA"),
        ("50,0.1\n50,0.2", "row 3.*twice"),
        ("50,10\n475,26", "row 2.*not a PGA in g"),
        ("475,0.2", "at least two"),
    ],
)
def test_a_broken_hazard_file_names_the_cause(rows, message):
    with pytest.raises(tirante.InputError, match=message):
        tirante.read_hazard(upload("return_period,pga_g\n" + rows))
