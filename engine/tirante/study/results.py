"""Everything that follows from a study, computed once and only when asked for."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from tirante.decision.alternatives import Alternatives, compare_plans
from tirante.decision.criteria import Anchors, anchors_of
from tirante.decision.ranking import Ranking, rank_plans
from tirante.inference.calibration import Calibration, calibrate
from tirante.notices import Notice
from tirante.risk.scenario import Scenario
from tirante.study.model import Study
from tirante.vulnerability.index.comparison import Comparison
from tirante.vulnerability.protocol import Rating

_DAMAGE = {"stock", "model", "shaking", "settings"}
# The fields of the study that each stage depends on.
_INPUTS = {
    "rating": {"stock", "model"},
    "comparison": {"stock", "methods"},
    "_calibrations": {"stock", "methods", "intensity", "calibration"},
    "scenario": _DAMAGE,
    "anchors": _DAMAGE,
    "alternatives": _DAMAGE | {"plans"},
    "ranking": _DAMAGE | {"plans", "priorities"},
}


class Results:
    def __init__(self, study: Study) -> None:
        self._study = study

    @property
    def study(self) -> Study:
        return self._study

    def revise(self, **changes: Any) -> "Results":
        """The results of the study with some fields changed, keeping every stage that still holds.

        New priorities therefore cost a ranking, and never a damage calculation.
        """
        revised = Results(self.study.replace(**changes))
        changed = {
            name for name in changes if getattr(revised.study, name) != getattr(self.study, name)
        }
        for stage, inputs in _INPUTS.items():
            if stage in vars(self) and not inputs & changed:
                vars(revised)[stage] = vars(self)[stage]
        return revised

    @cached_property
    def rating(self) -> Rating:
        return self.study.model.rate(self.study.stock)

    @cached_property
    def comparison(self) -> Comparison:
        return Comparison(self.study.stock, self.study.methods)

    @cached_property
    def _calibrations(self) -> dict[str, Calibration]:
        return {}

    def calibration(
        self, name: str, progress: Callable[[float], object] = lambda share: None
    ) -> Calibration:
        """Of one of the methods in `comparison`, by its name there."""
        if name not in self._calibrations:
            study, method = self.study, self.comparison.scores[name].method
            self._calibrations[name] = calibrate(
                study.stock, method, study.intensity, study.calibration, progress
            )
        return self._calibrations[name]

    @cached_property
    def scenario(self) -> Scenario:
        return Scenario(self.study.stock, self.rating, self.study.shaking, self.study.settings)

    @cached_property
    def alternatives(self) -> Alternatives:
        return compare_plans(self.scenario, self.study.plans)

    @cached_property
    def anchors(self) -> Anchors:
        return anchors_of(self.scenario)

    @cached_property
    def ranking(self) -> Ranking:
        return rank_plans(self.alternatives.table, self.anchors, self.study.priorities)

    @property
    def notices(self) -> tuple[Notice, ...]:
        """Those of the whole chain, from reading the stock to the ranking."""
        stages = (self.study.stock, self.scenario, self.alternatives, self.ranking)
        return tuple(notice for stage in stages for notice in stage.notices)
