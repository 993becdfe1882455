import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from scipy.stats import norm

import tirante
from support import PIEDMONT, csv_frame, results_of, run_cli, said
from tirante.risk.annual_loss import risk_class


def eal(*flags):
    return csv_frame(run_cli("eal", "--hazard", "laquila", *flags).stdout).set_index("class")


@pytest.mark.parametrize(("years", "expected"), [(1, 3.60), (10, 1.676), (30, 0.943)])
def test_the_reference_figures_of_class_a_l(years, expected):
    row = eal("--fragility", "laquila", "--min-return-period", years).loc["A-L"]
    assert row["eal_pct"] == pytest.approx(expected, rel=1.5e-3)
    assert row[[f"d{grade}_pct" for grade in range(1, 6)]].sum() == pytest.approx(row["eal_pct"])


def test_caesars_class_a_loses_most_at_d3():
    row = eal("--fragility", "caesar").loc["A"]
    assert row["eal_pct"] == pytest.approx(1.646, rel=1e-3)
    assert row["d3_pct"] / row["eal_pct"] == pytest.approx(0.40, abs=0.005)


def test_a_power_law_gives_the_closed_form():
    # With a rate of k0·PGA^−k, a lognormal curve is reached k0·median^−k·exp(k²β²/2) times a year.
    k, beta, medians = 2.5, 0.3, np.array([0.1, 0.15, 0.2, 0.3, 0.4])
    periods = np.array([1, 200_000])
    curve = tirante.HazardCurve(
        name="x", return_periods=periods, pga_g=0.25 * (periods / 475) ** (1 / k)
    )
    model = tirante.read_fragility(
        pd.DataFrame({"class": "A", "grade": range(1, 6), "median_g": medians, "beta": beta})
    )
    rates = (medians / 0.25) ** -k / 475 * np.exp(k**2 * beta**2 / 2)
    loss = tirante.loss_by_class(model, tirante.Hazard(source=curve, min_return_period=1))
    assert loss.table["eal_pct"][0] == pytest.approx(
        rates @ np.diff([0, 7, 15, 50, 80, 100]), rel=1e-3
    )


def test_deaths_and_euros_a_year_are_the_integral_of_scenarios():
    stock, hazard = (
        "class,residents,floor_area_m2\nB,50,200",
        tirante.Hazard(source="campi", min_return_period=30),
    )
    results = results_of(stock, 0, hazard=hazard)
    curves = results.study.model.curves("B")

    def deaths(ln_period):
        pga_g = hazard.source.pga_at(np.clip(np.exp(ln_period), 30, 2475))
        d4, d5 = norm.cdf(np.log(pga_g / np.array(curves.median_g[3:])) / curves.beta[3:])
        return 50 * 0.65 * (0.03 * (d4 - min(d4, d5)) + 0.14 * min(d4, d5))

    knots = np.log(hazard.source.return_periods)
    expected = quad(lambda x: deaths(x) * np.exp(-x), knots[0], knots[-1], points=knots)[0]
    total = results.annual_loss.total
    assert total["deaths"] == pytest.approx(expected + deaths(knots[-1]) / 2475, rel=1e-3)
    assert total["eal_eur"] == pytest.approx(total["eal_pct"] / 100 * 200 * 1235.94)


@pytest.mark.parametrize("name", tirante.examples())
def test_rows_classes_and_grades_add_up_alike(name):
    loss = tirante.Results(tirante.example(name)).annual_loss
    for table in (loss.table, loss.by_class, loss.by_grade):
        assert table["eal_eur"].sum() == pytest.approx(loss.total["eal_eur"])
    assert loss.sensitivity["D.M. 58/2017"][10] == pytest.approx(loss.total["eal_pct"], rel=1e-3)


def test_risk_classes_end_at_their_bounds():
    assert list(risk_class(np.array([0.5, 0.51, 2.5, 7.5, 7.6]))) == ["A+", "A", "C", "F", "G"]


def test_the_grid_gives_each_row_its_own_hazard_and_none_off_it(shared):
    grid = tirante.read_grid(shared / "ntc/spettri2008.csv")
    stock = "class,lat,lon\nA,42.3498,13.3995\nA,39.22,9.12"
    loss = results_of(stock, 0, hazard=tirante.Hazard(source=grid)).annual_loss
    assert loss.table["eal_pct"][0] == pytest.approx(1.646, rel=2e-3)
    assert np.isnan(loss.table["eal_pct"][1])
    assert "outside the national grid" in said(loss)


def test_the_command_gives_a_stocks_rows():
    rows = csv_frame(run_cli("eal", "--hazard", "pinerolo", "--stock", PIEDMONT).stdout)
    assert (len(rows), rows["buildings"].sum()) == (12, 6193)
    assert run_cli("eal", "--hazard", "laquila", "--min-return-period", 0).returncode == 2


def test_among_many_sites_the_sensitivity_is_each_choice_run_in_full(shared):
    stock = tirante.read_stock(shared / "laquila2009/survey_with_pga.csv")
    hazard = tirante.Hazard(source=tirante.read_grid(shared / "ntc/spettri2008.csv"))
    results = tirante.Results(tirante.Study(stock=stock, hazard=hazard))
    for years in (1, 30):
        full = results.revise(hazard=hazard.replace(min_return_period=years)).annual_loss.total
        assert results.annual_loss.sensitivity["D.M. 58/2017"][years] == pytest.approx(
            full["eal_pct"], rel=5e-3
        )
