"""Pairwise sliders, labelled in words."""

from functools import partial

import streamlit as st

from tirante.decision.ahp import Comparisons, nearest_judgement
from tirante.decision.priorities import CRITERION_LABELS
from tirante.report.formats import SAATY_SCALE, judgement
from tirante_dashboard.components.state import bind, results, revise


def pairwise_sliders(comparisons: Comparisons) -> None:
    for (first, second), ratio in zip(comparisons.pairs, comparisons.ratios, strict=True):
        left, right = CRITERION_LABELS[first], CRITERION_LABELS[second]
        st.select_slider(
            f"← **{left}** or **{right}** →",
            SAATY_SCALE,
            format_func=partial(judgement, first=left, second=right),
            **bind(
                f"judge_{first}_{second}", nearest_judgement(ratio), partial(_judge, first, second)
            ),
        )


def _judge(first: str, second: str, ratio: float) -> None:
    revise(priorities=results().study.priorities.judge(first, second, ratio))
