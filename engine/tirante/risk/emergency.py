"""What the first days need: shelter, hospital beds and the clearing of rubble."""

from tirante.arrays import FloatArray
from tirante.risk.scenario import Scenario


def needs_of(scenario: Scenario) -> dict[str, FloatArray]:
    """For each row of the stock; NaN where it is not computed."""
    table, settings = scenario.table, scenario.settings
    homeless, buildings = table["homeless"].to_numpy(), table["buildings"]
    collapsed_m2 = (
        table["collapsed"] / buildings.where(buildings > 0, 1) * table["total_floor_area_m2"]
    )
    return {
        "tents": homeless * settings["in_tents"] / settings["people_per_tent"],
        "hotel_beds": homeless * (1 - settings["in_tents"]),
        "hospital_beds": table["injured"].to_numpy() * settings["in_hospital"],
        "rubble_m3": collapsed_m2.to_numpy()
        * settings["storey_height_m"]
        * settings["rubble_share"],
    }
