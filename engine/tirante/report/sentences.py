"""The plain answer at the top of each page."""

from tirante.decision.ahp import CONSISTENCY_LIMIT
from tirante.decision.ranking import Ranking
from tirante.report.formats import count, count_of, euros, percent
from tirante.risk.scenario import Scenario
from tirante.stock.model import Stock
from tirante.study.model import Study
from tirante.study.results import Results
from tirante.words import counted, listed

SPREAD_CAVEAT = (
    "Ranges are the spread of the model's curve sets, not confidence intervals, and a real "
    "earthquake can fall outside them: for L'Aquila in 2009, CAESAR II gives 3,010 to 5,050 "
    "collapses where 7,829 were seen."
)


def stock_label(stock: Stock) -> str:
    unsaid = stock.synthetic and "synthetic" not in stock.name
    return f"{stock.name} (synthetic data)" if unsaid else stock.name


def stock_answer(stock: Stock) -> str:
    residents = stock.table["residents"][stock.usable].sum() if "residents" in stock else 0
    people = f" and {counted(round(residents), 'resident')}" if residents else ""
    return f"{stock_label(stock)}: {counted(round(stock.buildings, 2), 'building')}{people}."


def scenario_answer(scenario: Scenario) -> str:
    total = scenario.totals["expected"]
    buildings = scenario.exposure.buildings[scenario.computed].sum()
    if total["collapsed"] < 0.5:
        return (
            f"If this earthquake strikes, a collapse is unlikely among the {buildings:,.0f} "
            f"buildings; expected losses are {euros(total['loss_eur'])}."
        )
    deaths = "a death is unlikely"
    if total["deaths"] >= 0.5:
        deaths = count_of(total["deaths"], "person dies", "people die")
    homeless = count_of(total["homeless"], "loses their home", "lose their homes")
    return (
        f"If this earthquake strikes, about {count(total['collapsed'])} of {buildings:,.0f} "
        f"buildings collapse, {deaths} and {homeless}."
    )


def condition(study: Study) -> str:
    """What the plans' outcomes rest on, as the start of a sentence."""
    if study.basis == "scenario":
        return "If this earthquake strikes"
    return (
        f"Over {study.settings['horizon_years']:g} years of the hazard of "
        f"{study.required_hazard().label}"
    )


def basis_line(study: Study) -> str:
    if study.basis == "scenario":
        return f"Plans are judged on one earthquake, taken as certain: {study.shaking.label}."
    return (
        f"{condition(study)}, plans are judged on expected outcomes, with euros discounted at "
        f"{study.settings['discount_rate']:.1%} a year."
    )


def mitigation_answer(results: Results) -> str:
    table = results.alternatives.table
    saving = table[table["deaths_avoided"] >= 0.005]
    if saving.empty:
        return f"{condition(results.study)}, no plan saves lives."
    plan = saving.nlargest(1, "deaths_avoided").iloc[0]
    than = "more" if plan["loss_avoided_eur"] >= plan["mitigation_eur"] else "less"
    return (
        f"“{plan.name}” saves the most lives, about {count(plan['deaths_avoided'])}, for "
        f"{euros(plan['mitigation_eur'])} of works. {condition(results.study)} it avoids "
        f"{euros(plan['loss_avoided_eur'])} of losses, {than} than it costs."
    )


def decision_answer(results: Results) -> str:
    table, winner = results.ranking.table, results.ranking.winner
    best = table.iloc[0]
    tied = [f"“{name}”" for name in table.index[table["rank"] == 1] if name != winner]
    opening = f"{condition(results.study)}, “{winner}” ranks first under these priorities"
    if tied:
        opening += f", level with {listed(tied)}"
    if results.budget_eur is not None and results.affordable != winner:
        return (
            f"{opening}, but its {euros(best['mitigation_eur'])} of works are over the budget of "
            f"{euros(results.budget_eur)}. Within it, “{results.affordable}” ranks first."
        )
    if not best["strengthened"]:
        return f"{opening}." if tied else f"{opening}: no works gain enough to justify their cost."
    if best["deaths_avoided"] < 0.005:
        return f"{opening}. Its works cost {euros(best['mitigation_eur'])}."
    if best["deaths_avoided"] < 0.95:
        return (
            f"{opening}. Its works cost {euros(best['mitigation_eur'])}, or "
            f"{euros(best['eur_per_life_saved'])} for each life expected to be saved."
        )
    return (
        f"{opening}. Its works cost {euros(best['mitigation_eur'])} and save about "
        f"{count_of(best['deaths_avoided'], 'life', 'lives')}, at "
        f"{euros(best['eur_per_life_saved'])} each."
    )


def weights_line(ranking: Ranking) -> str:
    return ", ".join(f"{name} {percent(weight)}" for name, weight in ranking.weights.items())


def implied_price(ranking: Ranking) -> str | None:
    if ranking.eur_per_death is None:
        return None
    return (
        f"These weights ({weights_line(ranking)}) treat {euros(ranking.eur_per_death)} of spending "
        "as equal to one death."
    )


def consistency_line(ranking: Ranking) -> str:
    if ranking.consistency is None:
        return "The weights are given directly."
    verdict = "agree with each other" if ranking.consistency.consistent else "contradict each other"
    return (
        f"The judgements {verdict}: consistency ratio {ranking.consistency.consistency_ratio:.2f}, "
        f"where up to {CONSISTENCY_LIMIT:.2f} is acceptable."
    )
