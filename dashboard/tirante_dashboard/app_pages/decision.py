"""Which plan wins under our priorities?"""

import streamlit as st

from tirante.decision.priorities import Priorities
from tirante.report import figures, sentences, tables
from tirante_dashboard.components.decision_settings import rule_controls, sub_criteria_controls
from tirante_dashboard.components.display import chart, table
from tirante_dashboard.components.judgements import pairwise_sliders
from tirante_dashboard.components.state import guarded, results, revise, study_notices
from tirante_dashboard.components.text import answer, plain, show_notes, show_warnings

found = results()
ranking, priorities = found.ranking, found.study.priorities

# Tall enough for two lines, so that the sliders stay under the pointer as the sentence changes.
with st.container(height=92, border=False):
    answer(sentences.decision_answer(found))
with st.container():
    show_warnings(study_notices())

left, right = st.columns([2, 3], gap="xlarge")
with left:
    st.subheader("Which matters more?", anchor=False)
    pairwise_sliders(priorities.criteria)
    show_warnings(ranking.notices)
    st.caption(plain(sentences.consistency_line(ranking)))
    st.markdown(plain(sentences.implied_price(ranking) or f"{sentences.weights_line(ranking)}."))
    st.button(
        "Restore the published priorities",
        type="tertiary",
        icon=":material/undo:",
        disabled=priorities == Priorities(),
        on_click=guarded(lambda: revise(priorities=Priorities())),
    )
with right:
    chart("Priority: longer is better", figures.priority_figure(ranking))
    chart(
        "What counts against each plan: shorter is better"
        if priorities.rule == "burden"
        else "Where each plan's priority comes from",
        figures.parts_figure(ranking),
        "Each criterion's share of each plan's score.",
    )

table("ranking", tables.ranking_table(ranking), lambda: tables.ranking_numbers(ranking))
show_warnings(found.alternatives.notices)

within = st.expander("Sub-criteria", icon=":material/account_tree:", key="sub", on_change="rerun")
if within.open:
    with within:
        sub_criteria_controls()
rules = st.expander("How it is ranked", icon=":material/function:", key="rules", on_change="rerun")
if rules.open:
    with rules:
        rule_controls()
show_notes(ranking.notices)
