import json

import pytest
from playwright.sync_api import expect

from browser.pictures import map_pixels
from support import csv_frame
from tirante.report.formats import count
from tirante.report.palette import MAP_COLOURS


def downloaded(visitor, key):
    return csv_frame(visitor.download(key=key).decode("utf-8-sig"))


def test_from_the_laquila_survey_to_fitted_curves_annual_loss_and_a_ranking(visitor, shared):
    visitor.open("data")
    visitor.upload(shared / "laquila2009/survey_with_pga.csv")
    visitor.go("Scenario")
    expect(visitor.answer).to_contain_text("3,010 of 56,410 buildings collapse")
    for colour in (MAP_COLOURS[0], MAP_COLOURS[-1]):
        map_pixels(visitor, colour, 100)

    visitor.go("Fragility curves")
    expect(visitor.answer).to_contain_text("class A-L")
    assert downloaded(visitor, "fitted-curves")["median_g"][0] == pytest.approx(0.0889, rel=0.02)
    visitor.click("Use these curves", "button")
    visitor.click("Fetch the real", "button")
    expect(visitor.main).to_contain_text("may be offline")

    visitor.go("Loss curves")
    visitor.click("By grade and class", "tab")
    assert downloaded(visitor, "loss-by-class")["eal_pct"][0] == pytest.approx(1.676, rel=0.03)
    visitor.go("Decision")
    expect(visitor.widget("study")).to_contain_text("Fitted to the damage")
    # A fit gives back about the collapses that were seen.
    assert downloaded(visitor, "ranking")["collapsed"].max() == pytest.approx(7829, rel=0.02)


def test_from_a_census_and_an_epicentre_to_a_map_with_the_tables_totals(visitor, shared):
    folder = shared / "istat2011"
    visitor.open("data")
    visitor.upload(folder / "R14_indicatori_2011_sezioni.csv", folder / "Elenco_comuni_2011.csv")
    expect(visitor.answer).to_contain_text("107,314 buildings and 313,660 residents")
    visitor.go("Scenario")
    visitor.choose("shaking_kind", "An epicentre")
    visitor.type("epicentre_lat", "41.56")
    expect(visitor.widget("study")).to_contain_text("Mw 6 at 41.56 N")
    map_pixels(visitor, MAP_COLOURS[-1], 30)

    collapsed = downloaded(visitor, "places")["collapsed"].sum()
    expect(visitor.answer).to_contain_text(f"about {count(collapsed)} of 107,314")
    expect(visitor.main).to_contain_text(f"Collapsed buildings on the map: {count(collapsed)}.")
    features = json.loads(visitor.download("GeoJSON"))["features"]
    assert sum(each["properties"]["collapsed"] for each in features) == pytest.approx(collapsed)

    visitor.click("Pick the epicentre")
    chart = visitor.page.get_by_test_id("stDeckGlJsonChart")
    tooltip = visitor.page.locator(".deck-tooltip", has_text="Put the epicentre here")
    # The map is a canvas, and only its tooltip tells that it is ready for a click.
    for nudge in range(40):
        chart.hover(position={"x": 60 + nudge % 2, "y": 40})
        visitor.page.wait_for_timeout(300)
        if tooltip.is_visible():
            break
    chart.click(position={"x": 60, "y": 40}, delay=50)
    # The north-west corner of Molise's map.
    expect(visitor.widget("study")).not_to_contain_text("41.56 N")
    assert float(visitor.widget("epicentre_lat").locator("input").input_value()) > 41.8


def test_the_campi_house(visitor):
    visitor.open("building")
    visitor.click("Damage curves", "tab")
    expect(visitor.answer).to_contain_text("93% of its value at 0.303 g before the works, and 77%")
    visitor.click("Safety factor", "tab")
    visitor.type("own_factor", "25")
    expect(visitor.answer).to_contain_text("safety factor of 25%")
