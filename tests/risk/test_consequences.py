"""Each equation by hand, on planted probabilities that reach the chain through the protocol."""

import numpy as np
import pytest

import tirante
from support import results_of, said

GRADES = np.array([0.30, 0.25, 0.20, 0.12, 0.08, 0.05])
WORSE = np.array([0.20, 0.35, 0.20, 0.05, 0.10, 0.10])
TEN_BUILDINGS = "class,buildings,residents,floor_area_m2\n{},10,100,200"


class Planted:
    name = "planted"
    curve_sets = ("central", "other")

    def rate(self, stock):
        self.classes = np.array(["ABCD".index(name) for name in stock.table["class"]])
        return self

    def probabilities(self, rows, pga_g, curve_set=0, to_class=None):
        return np.tile((GRADES, WORSE)[curve_set], (len(rows), 1))

    def notices(self, rows, pga_g):
        return []


def scenario(text=TEN_BUILDINGS, of_class="A", **settings):
    chosen = tirante.Settings(**settings)
    return results_of(text.format(of_class), 0.2, model=Planted(), settings=chosen).scenario


def totals(**how):
    return scenario(**how).totals["expected"]


def test_buildings():
    found = totals()
    assert found[:6].tolist() == pytest.approx(10 * GRADES)
    assert found["collapsed"] == pytest.approx(1.3)
    assert found["uninhabitable"] == pytest.approx(1.3 + 0.6 * 1.2)


@pytest.mark.parametrize(
    ("of_class", "rates", "deaths", "injured"),
    [
        *((name, "caesar", (0.03, 0.14), (0.10, 0.56)) for name in "ABC"),
        ("D", "caesar", (0.06, 0.28), (0.12, 0.42)),
        *((name, "national", (0.01, 0.10), (0.05, 0.30)) for name in "ABCD"),
    ],
)
def test_people_by_table_3(of_class, rates, deaths, injured):
    found = totals(of_class=of_class, casualty_rates=rates, values={"tourism": 0.2})
    indoors = 100 * 0.65 * 1.2
    assert found["deaths"] == pytest.approx(indoors * (GRADES[4:] @ deaths))
    assert found["injured"] == pytest.approx(indoors * (GRADES[4:] @ injured))
    assert found["homeless"] == pytest.approx(100 * (0.06 + 0.13) - found["deaths"])


@pytest.mark.parametrize(
    ("model", "eur_m2"),
    [
        ("caesar", np.array([360, 458, 545, 1235.94, 1235.94])),
        ("dm58", 1235.94 * np.array([0.07, 0.15, 0.5, 0.8, 1])),
        ("national", 1235.94 * np.array([0.02, 0.1, 0.3, 0.6, 1])),
    ],
)
def test_repair_and_reconstruction_by_each_cost_model(model, eur_m2):
    found = totals(repair_costs=model)
    assert found["restoration_eur"] == pytest.approx(2000 * GRADES[1:4] @ eur_m2[:3])
    assert found["reconstruction_eur"] == pytest.approx(2000 * GRADES[4:] @ eur_m2[3:])


def test_rebuilding_elsewhere_by_eq_9():
    found = totals(values={"rebuilt_elsewhere": 0.25})
    assert found["reconstruction_eur"] == pytest.approx(260 * (0.75 * 1235.94 + 0.25 * 1250))


@pytest.mark.parametrize(("of_class", "eur_m3"), [("A", 12), ("B", 12), ("C", 14), ("D", 16)])
def test_rubble_by_eq_11(of_class, eur_m3):
    expected = 1.3 * 600 * (eur_m3 + 0.6 * 0.3 + 1.4682)
    assert totals(of_class=of_class)["demolition_eur"] == pytest.approx(expected)


def test_health_evacuation_and_emergency_by_eq_12_to_14():
    found = totals()
    homeless = found["homeless"]
    evacuation = (
        15_599 * homeless / 67_500
        + homeless / 1000 * (7050 + 5930 * 30)
        + 10 * homeless
        + 30 * homeless / 2 * (20.55 / 6 + 20 + 45)
    )
    assert found["health_eur"] == pytest.approx(found["injured"] * 200 * 10)
    assert found["evacuation_eur"] == pytest.approx(evacuation)
    assert found["emergency_eur"] == pytest.approx(3700 * homeless, rel=0.005)
    assert found["loss_eur"] == pytest.approx(found.filter(like="_eur").drop("loss_eur").sum())


def test_spread_is_the_least_and_most_of_the_sets_outcome_by_outcome():
    found = scenario()
    assert found.totals.loc["d3"].tolist() == pytest.approx([1.2, 0.5, 1.2])
    assert found.totals.loc["collapsed"].tolist() == pytest.approx([1.3, 1.3, 2.0])
    (row,) = found.table_with_spread().itertuples()
    assert (row.d3_low, row.d3_high, row.collapsed_high) == pytest.approx((0.5, 1.2, 2.0))


@pytest.mark.parametrize(("of_class", "dwellings"), [("A", 2), ("B", 2.7), ("C", 3.45), ("D", 6.9)])
def test_missing_residents_and_area_come_from_table_1_with_a_notice(of_class, dwellings):
    found = scenario("class,buildings\n{},10", of_class)
    assert found.table["residents"][0] == pytest.approx(10 * dwellings * 2.3)
    assert found.table["total_floor_area_m2"][0] == pytest.approx(10 * dwellings * 100)
    assert "Residents are estimated" in said(found)
    assert "Floor area is estimated" in said(found)


def test_a_row_that_cannot_be_computed_stays_empty_and_is_reported():
    found = results_of("id,class,buildings,pga_g\na,A,1,0.2\nb,,5,0.2\nc,B,7,\n").scenario
    assert found.table["collapsed"].isna().tolist() == [False, True, True]
    assert found.totals["expected"][:6].sum() == pytest.approx(1)
    assert "5 buildings with no class, or none that the model can rate: row 3" in said(found)
    assert "7 buildings with no PGA: row 4" in said(found)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"values": {"turism": 0.1}}, "Try tourism"),
        ({"values": {"occupancy": 65}}, "from 0 to 1"),
        ({"values": {"occupancy": float("nan")}}, "finite"),
        ({"repair_costs": "cheap"}, "caesar, dm58 or national"),
    ],
)
def test_bad_settings_name_the_remedy(fields, message):
    with pytest.raises(tirante.InputError, match=message):
        tirante.Settings(**fields)
