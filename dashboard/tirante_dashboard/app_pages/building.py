"""Why is this one vulnerable, and what would help?"""

import streamlit as st

from tirante.decision.plans import WORKS_CAVEAT
from tirante.report import index_figures as figures
from tirante.report import index_views as views
from tirante.vulnerability.index.building import by_method, drivers
from tirante_dashboard.components.building_choice import chosen_building
from tirante_dashboard.components.display import chart, table
from tirante_dashboard.components.state import results
from tirante_dashboard.components.survey import method_choice
from tirante_dashboard.components.text import answer, show_notes, show_warnings

top = st.container(height=92, border=False)
left, right = st.columns(2, gap="large")
with left:
    comparison, row = chosen_building()
intensity = results().study.intensity
indices = by_method(comparison.scores.values(), row, intensity)

with right:
    chart("Its index by each method", figures.index_figure(indices), "Higher is more vulnerable.")
    # A described building is first scored by the method of its form.
    first = None if comparison.stock is results().study.stock else 0
    name = method_choice(list(indices.index), f"building_method_{first}", default=first)
    effects = drivers(comparison.scores[name], row, intensity)
    points = effects.set_index("parameter")["points"].sort_values(ascending=False)
    chart("What drives it: index points", figures.points_figure(points, name))
with top:
    answer(views.building_answer(comparison.stock.table["id"][row], name, indices, effects))

st.subheader("If one parameter were improved", anchor=False)
st.caption(
    f"Mean damage is the grade, 0 to 5, at intensity {intensity:g}; it is now "
    f"{indices['mean_damage'][name]:.2f}. A star marks an estimated class. Not every parameter can "
    "be changed by works."
)
table("improvements", views.titled(effects).round(2))
show_warnings([WORKS_CAVEAT])
show_notes(comparison.scores[name].notices)
