"""Result tables arranged for reading."""

import pandas as pd

from tirante.decision.priorities import CRITERION_LABELS
from tirante.decision.ranking import Ranking
from tirante.report.areas import area_table, areas_of
from tirante.report.formats import LABELS, amount, percent, readable, spread, with_spread
from tirante.risk.emergency import needs_of
from tirante.risk.outcomes import OUTCOMES
from tirante.risk.scenario import Scenario
from tirante.risk.settings import Settings, parameters
from tirante.study.results import Results

PLAN_COLUMNS = [
    "mitigation_eur",
    "collapsed",
    "deaths",
    "homeless",
    "loss_eur",
    "total_eur",
    "eur_per_life_saved",
]


def totals_table(scenario: Scenario) -> pd.DataFrame:
    return pd.DataFrame(
        [
            (LABELS[name], amount(name, expected), spread(name, low, high))
            for name, expected, low, high in scenario.totals.itertuples()
        ],
        columns=["Outcome", "Expected", "Spread of the curve sets"],
    )


def by_place(scenario: Scenario, level: str | None = None) -> pd.DataFrame:
    """The result table summed by area, hardest hit first; by default, by the widest that differ."""
    stock = scenario.stock
    if level is None:
        several = "municipality" in stock and stock.table["municipality"].nunique() > 1
        level = "municipality" if several else "section" if "section" in stock else "building"
    table = area_table(scenario, areas_of(stock, level))
    # Under even shaking all the buildings of a class tie on collapse.
    order = table[["collapsed", "deaths", "loss_eur"]].round(9)
    order = order.sort_values(list(order.columns), ascending=False)
    return table.loc[order.index].reset_index(drop=True)


def places_table(places: pd.DataFrame, most: int = 100) -> pd.DataFrame:
    """The head of `by_place`, for reading."""
    head = places.head(most).set_index(places.columns[0]).rename_axis("Place")
    names = [
        "buildings",
        "collapsed",
        "deaths",
        "homeless",
        "hospital_beds",
        "rubble_m3",
        "loss_eur",
    ]
    return readable(head[names]).reset_index()


def needs_totals(scenario: Scenario) -> "pd.Series[float]":
    return pd.DataFrame(needs_of(scenario)).sum()


def plans_table(results: Results) -> pd.DataFrame:
    table = readable(results.alternatives.table[PLAN_COLUMNS])
    return table.rename_axis("Plan").reset_index()


def plan_detail(results: Results) -> pd.DataFrame:
    """Every outcome of every plan, each with its spread."""
    found = results.alternatives
    names = ["strengthened", "mitigation_eur", *OUTCOMES, "total_eur"]

    def cell(plan: str, name: str) -> str:
        value, low, high = (f[name].loc[plan] for f in (found.table, found.low, found.high))
        return with_spread(name, value, low, high)

    cells = {plan: [cell(plan, name) for name in names] for plan in found.table.index}
    return pd.DataFrame(cells, index=pd.Index([LABELS[name] for name in names]))


def ranking_table(ranking: Ranking) -> pd.DataFrame:
    table = ranking.table
    shares = ranking.shares.map(percent).rename(columns=lambda c: f"{c.capitalize()} share")
    head = pd.DataFrame({"Rank": table["rank"], "Priority": table["priority"].map("{:.3f}".format)})
    outcomes = readable(table[["mitigation_eur", "deaths", "total_eur"]])
    return pd.concat([head, shares, outcomes], axis=1).rename_axis("Plan").reset_index()


def ranking_numbers(ranking: Ranking) -> pd.DataFrame:
    return ranking.table.join(ranking.shares.add_suffix("_share")).reset_index()


def weights_table(ranking: Ranking) -> pd.DataFrame:
    return pd.DataFrame(
        [
            (CRITERION_LABELS[of], CRITERION_LABELS[name], weight, weight * ranking.weights[of])
            for of, within in ranking.sub_weights.items()
            for name, weight in within.items()
        ],
        columns=["Criterion", "Sub-criterion", "Weight within it", "Overall weight"],
    )


def parameters_table(settings: Settings) -> pd.DataFrame:
    return pd.DataFrame(
        [
            (p.label, settings[name], p.unit, "your value" if name in settings.values else p.source)
            for name, p in parameters().items()
        ],
        index=pd.Index(list(parameters()), name="Name"),
        columns=["Coefficient", "Value", "Unit", "Source"],
    )
