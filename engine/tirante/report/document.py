"""The report: one HTML file that loads nothing from outside, and prints on A4."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Any

from tirante.datafiles import records
from tirante.errors import InputError
from tirante.report import (
    figures,
    fragility_views,
    index_figures,
    loss_views,
    plan_views,
    robustness_views,
    sentences,
    tables,
)
from tirante.report.charts import Figure
from tirante.report.exports import Gathered, about, gather
from tirante.report.formats import LABELS, amount, count, spread
from tirante.report.index_views import titled
from tirante.report.map_themes import SCENARIO_THEMES, scenario_map, works_map
from tirante.report.svg_map import svg_map
from tirante.study.results import Results
from tirante.vulnerability.fragility import FragilityModel

_WIDTH_PX = 660
_MOST_CLASSES = 4
_MOST_WORKS = 30


def report_html(results: Results, gathered: Gathered | None = None) -> bytes:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined
    from plotly.offline import get_plotlyjs

    study, gathered = results.study, gathered or gather(results)
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined
    )
    environment.filters |= {"plotted": _plotted, "svg": svg_map}
    page = environment.get_template("report.html").render(
        study=study,
        today=date.today().isoformat(),
        about=about(study),
        stock=sentences.stock_answer(study.stock),
        recommended=next(plan for plan in study.plans if plan.name == results.affordable),
        scenario=_scenario(results) if "scenario" in gathered.tables else None,
        decision=_decision(results),
        budgets=_budgets(results),
        yearly=_yearly(results) if "annual_loss" in gathered.tables else None,
        curves=_curves(results),
        hindcast=fragility_views.scores_figure(results.hindcast)
        if "hindcast" in gathered.tables
        else None,
        tables=gathered.tables,
        notices=gathered.notices,
        references=[row["reference"] for row in records("inputs/references.csv")],
        caveat=sentences.SPREAD_CAVEAT,
        plotly=get_plotlyjs(),
    )
    return page.encode()


def _plotted(figure: Figure) -> str:
    return str(
        figure.update_layout(width=_WIDTH_PX, font_size=12, font_family="sans-serif").to_json()
    )


def _scenario(results: Results) -> dict[str, Any]:
    scenario = results.scenario
    totals = scenario.totals.loc[["collapsed", "deaths", "homeless", "loss_eur"]]
    maps = {SCENARIO_THEMES[t]: scenario_map(scenario, t) for t in ("collapsed_share", "deaths")}
    return {
        "answer": sentences.scenario_answer(scenario),
        "headline": [
            (LABELS[n], amount(n, value), spread(n, low, high))
            for n, value, low, high in totals.itertuples()
        ],
        "maps": {title: shown for title, shown in maps.items() if shown},
        "grades": figures.grades_figure(scenario),
        "totals": tables.totals_table(scenario),
        "places": tables.places_table(tables.by_place(scenario), 10),
        "needs": "; ".join(
            f"{LABELS[str(n)].lower()} {count(v)}" for n, v in tables.needs_totals(scenario).items()
        ),
    }


def _decision(results: Results) -> dict[str, Any]:
    ranking, firm = results.ranking, results.robustness
    best, people = ranking.table.T[results.affordable], robustness_views.people_numbers(results)
    names = ("mitigation_eur", "strengthened", "deaths_avoided", "loss_avoided_eur")
    return {
        "answer": sentences.decision_answer(results),
        "headline": [(LABELS[name], amount(name, best[name]), "") for name in names],
        "firmness": robustness_views.firmness_line(results),
        "weights": sentences.implied_price(ranking) or f"{sentences.weights_line(ranking)}.",
        "priorities": figures.priority_figure(
            replace(ranking, table=ranking.table.head(5))
        ).update_layout(height=130),
        "plans": tables.plans_table(results),
        "triangle": robustness_views.triangle_figure(firm),
        "chances": robustness_views.chances_figure(firm),
        "switches": robustness_views.switches_table(firm),
        "by_model": firm.by_model.rename_axis("Plan").reset_index(),
        "people": robustness_views.people_table(people) if len(people) else None,
    }


def _budgets(results: Results) -> list[dict[str, Any]]:
    found = []
    for plan in results.study.plans:
        if plan.budget is not None:
            best = results.best_plan(plan.budget)
            found.append(
                {
                    "name": plan.name,
                    "answer": (
                        f"{plan_views.budget_answer(results.study, best)} "
                        f"{plan_views.gap_line(best)}"
                    ),
                    "curve": plan_views.budget_figure(results.planner.frontier(plan.budget), best),
                    "map": works_map(best.works),
                    "works": titled(plan_views.works_head(best, _MOST_WORKS)),
                    "all_works": len(best.works.rows),
                }
            )
    return found


def _yearly(results: Results) -> dict[str, Any]:
    loss, pays = results.annual_loss, plan_views.of_package(results, "seismic")
    return {
        "answer": loss_views.loss_answer(loss),
        "recommended_pays": plan_views.plan_pays_line(results, results.affordable),
        "curve": loss_views.against_frequency_figure(loss),
        "classes": loss_views.summary_table(loss.by_class, "Class"),
        "range": loss_views.sensitivity_line(loss),
        "pays": plan_views.pays_answer(results.study, pays),
        "doubt": plan_views.pays_doubt(results, "seismic"),
        "pays_table": plan_views.pays_table(pays).reset_index() if len(pays) else None,
    }


def _curves(results: Results) -> dict[str, Figure]:
    """Of the commonest classes; for an index method, its mean damage by intensity."""
    study, found = results.study, {}
    if isinstance(study.model, FragilityModel):
        key = "class" if "class" in study.stock else "taxonomy"
        for name in sorted(
            study.stock.table.groupby(key)["buildings"].sum().nlargest(_MOST_CLASSES).index
        ):
            if curves := study.model.curves(name):
                found[f"Class {name}"] = fragility_views.curves_figure(curves).update_layout(
                    height=210
                )
        return found
    with suppress(InputError):
        found["Mean damage by intensity"] = index_figures.curves_figure(
            results.comparison, study.intensity
        )
    return found
