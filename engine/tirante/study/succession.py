"""What becomes of a study's choices when other buildings take the place of its own."""

from typing import Any

from tirante.decision.planner import Planner
from tirante.decision.plans import Plan, published_plans
from tirante.errors import InputError
from tirante.notices import Notice
from tirante.study.results import Results
from tirante.words import listed, quoted


def succeeding(results: Results, changes: dict[str, Any]) -> tuple[Results, list[Notice]]:
    """The revised results, less the choices that only made sense for the old buildings."""
    study, changes, said = results.study, dict(changes), []
    if study.priorities.anchors:
        changes["priorities"] = study.priorities.replace(anchors={})
        said.append("The anchors that you typed were for other buildings, and are restored.")
    if study.basis == "horizon" and changes.get("hazard", study.hazard) is None:
        changes["basis"] = "scenario"
        said.append("These buildings have no hazard yet, so plans are judged on the earthquake.")
    if study.fitting.census is not None:
        changes["fitting"] = study.fitting.replace(census=None)
        said.append("The census counts were for another survey, and no longer complete the fit.")
    revised = results.revise(**changes)
    if unfit := [
        plan for plan in study.plans if not plan.is_even and not _fits(revised.planner, plan)
    ]:
        kept = tuple(plan for plan in study.plans if plan not in unfit)
        revised = revised.revise(plans=kept or published_plans())
        names = listed(quoted(plan.name) for plan in unfit)
        said.append(f"Removed, as they cannot apply to these buildings: {names}.")
    return revised, [Notice(text) for text in said]


def _fits(planner: Planner, plan: Plan) -> bool:
    try:
        planner.works(plan)
    except InputError:
        return False
    return True
