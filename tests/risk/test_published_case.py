"""The Piedmont case study of Zuccaro et al. 2021, at the one PGA that reproduces its Table 7."""

import pytest

import tirante
from support import PIEDMONT, results_of

TOWNS = ["Pinerolo", "Torre Pellice", "Villar Pellice"]


def by_town(stock=None, **values):
    stock = stock or tirante.read_stock(PIEDMONT)
    results = results_of(stock, 0.155, settings=tirante.Settings(values=values))
    return results.scenario.table.groupby("id").sum(numeric_only=True).loc[TOWNS]


def test_collapses_of_table_7():
    collapsed = by_town()["collapsed"]
    assert collapsed.round().tolist() == [195, 69, 60]
    assert collapsed.tolist() == pytest.approx([196, 69, 59], abs=1)


def test_uninhabitable_of_table_7_needs_half_of_d3():
    # One PGA stands in for the paper's unprinted field, so the match is close and not exact.
    printed = [502, 174, 147]
    assert by_town(uninhabitable_d3=0.5)["uninhabitable"].tolist() == pytest.approx(
        printed, rel=0.03
    )
    assert (by_town()["uninhabitable"] / printed > 1.1).all()


def test_deaths_and_homeless_are_people_by_eq_3_to_7():
    towns = by_town()
    assert towns["deaths"].round().tolist() == [31, 6, 2]
    assert towns["homeless"]["Pinerolo"] == pytest.approx(2260, abs=5)


def test_660_square_metres_give_the_reconstruction_of_table_9():
    stock = tirante.read_stock(tirante.read_stock(PIEDMONT).table.assign(floor_area_m2=660))
    reconstruction = by_town(stock)["reconstruction_eur"]
    assert reconstruction.tolist() == pytest.approx([162e6, 56e6, 47e6], rel=0.05)


def test_laquila_survey_gives_about_3010_collapses_where_7829_were_seen(shared):
    stock = tirante.read_stock(shared / "laquila2009" / "survey_with_pga.csv")
    collapsed = results_of(stock).scenario.totals.loc["collapsed"]
    assert stock.buildings == 56_410
    assert collapsed["expected"] == pytest.approx(3010, abs=1)
    assert (stock.numbers("damage") >= 4).sum() == 7829
    # The pages quote this spread beside every range.
    assert collapsed["high"] == pytest.approx(5050, abs=5)
