"""Several people's judgements: each one's own, and where they differ."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from tirante.decision.ahp import Comparisons, inconsistency
from tirante.decision.criteria import Anchors
from tirante.decision.priorities import CRITERION_LABELS, Participant, Priorities
from tirante.decision.ranking import rank_plans

TOP_LEVEL = "criteria"


def _levels(person: Participant) -> Iterator[tuple[str, Comparisons]]:
    yield TOP_LEVEL, person.criteria
    yield from person.sub_criteria.items()


def participants_table(
    priorities: Priorities, outcomes: pd.DataFrame, anchors: Anchors
) -> pd.DataFrame:
    """Each one's weights, their worst consistency ratio with its mending, and their own winner."""
    rows = []
    for person in priorities.participants:
        weighed = [(judged, judged.weigh(priorities.weighting)) for _, judged in _levels(person)]
        worst = max(weighed, key=lambda pair: pair[1].consistency_ratio)
        alone = priorities.replace(participants=(person,), weights=None)
        rows.append(
            {
                "participant": person.name,
                **weighed[0][1].weights,
                "consistency_ratio": worst[1].consistency_ratio,
                "winner": rank_plans(outcomes, anchors, alone).winner,
                "advice": " ".join(map(str, inconsistency(*worst, CRITERION_LABELS))),
            }
        )
    return pd.DataFrame(rows)


def disagreements(priorities: Priorities) -> pd.DataFrame:
    """Each pair that two or more judged, the widest apart first: the two extremes and the group."""
    views: dict[tuple[str, str], dict[str, float]] = {}
    for person in priorities.participants:
        for level, judged in _levels(person):
            for pair in (
                priorities.criteria if level == TOP_LEVEL else priorities.within(level)
            ).pairs:
                views.setdefault(pair, {})[person.name] = judged.ratio(*pair)
    rows = []
    for pair, ratios in views.items():
        ordered = sorted(ratios.items(), key=lambda view: view[1])
        (low, least), (high, most) = ordered[0], ordered[-1]
        if most > least:
            group = float(np.exp(np.log(list(ratios.values())).mean()))
            rows.append((*pair, high, most, low, least, group, most / least))
    columns = [
        "first",
        "second",
        "most_for_first",
        "highest",
        "most_for_second",
        "lowest",
        "group",
        "apart",
    ]
    return pd.DataFrame(rows, columns=columns).sort_values("apart", ascending=False, kind="stable")
