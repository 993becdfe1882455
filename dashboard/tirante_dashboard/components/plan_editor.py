"""Adding and removing the user's own plans."""

from functools import partial

import streamlit as st

from tirante.decision.plans import NO_ACTION, Move, Plan, published_plans, works_eur_m2
from tirante.errors import InputError
from tirante_dashboard.components.state import guarded, results, revise
from tirante_dashboard.components.text import plain


def plan_form() -> None:
    with st.form("new_plan", border=False):
        st.text_input("Name of the plan", "My plan", key="plan_name", persist_state="session")
        st.caption("The share of each class to strengthen, in %. A is the weakest class.")
        grid = st.grid(3, min_column_width=150)
        for old, new in works_eur_m2():
            grid.number_input(
                f"{old} to {new} (%)",
                0,
                100,
                step=5,
                key=f"share_{old}{new}",
                persist_state="session",
                help=f"The published price is {works_eur_m2()[old, new]:g} €/m².",
            )
        st.form_submit_button("Add the plan", type="primary", on_click=guarded(_add))


def _add() -> None:
    percents = {pair: st.session_state["share_" + "".join(pair)] for pair in works_eur_m2()}
    moves = tuple(Move.of_percent(*pair, percent) for pair, percent in percents.items() if percent)
    if not moves:
        raise InputError("The plan strengthens nothing.", "Set at least one share above 0.")
    plan = Plan(name=st.session_state["plan_name"].strip(), moves=moves)
    revise(plans=(*results().study.plans, plan))


def plan_list() -> None:
    plans = results().study.plans
    for position, plan in enumerate(plans):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"**{plain(plan.name)}**: {plain(plan.works)}", width="stretch")
            if plan.name != NO_ACTION:
                others = tuple(other for other in plans if other is not plan)
                st.button(
                    "Remove",
                    key=f"remove_plan_{position}",
                    type="tertiary",
                    icon=":material/delete:",
                    on_click=guarded(partial(revise, plans=others)),
                )
    names = {plan.name for plan in plans}
    if removed := tuple(plan for plan in published_plans() if plan.name not in names):
        st.button(
            "Restore the published plans",
            on_click=guarded(partial(revise, plans=(*plans, *removed))),
        )
