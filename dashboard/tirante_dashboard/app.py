"""Navigation."""

from pathlib import Path

import streamlit as st

from tirante_dashboard.components.frame import run_page

here = Path(__file__).parent
# A Material icon here would be fetched from Google.
st.set_page_config(page_icon=str(here / "icon.svg"), layout="wide", initial_sidebar_state=230)
st.logo(str(here / "logo.svg"), icon_image=str(here / "icon.svg"), size="large")

run_page(
    st.navigation(
        [
            st.Page(
                "app_pages/overview.py", title="Overview", icon=":material/home:", default=True
            ),
            st.Page("app_pages/data.py", title="Data", icon=":material/table:"),
            st.Page("app_pages/survey.py", title="Survey quality", icon=":material/fact_check:"),
            st.Page("app_pages/methods.py", title="Method comparison", icon=":material/compare:"),
            st.Page("app_pages/calibration.py", title="Calibration", icon=":material/tune:"),
            st.Page("app_pages/building.py", title="Single building", icon=":material/house:"),
            st.Page("app_pages/scenario.py", title="Scenario", icon=":material/earthquake:"),
            st.Page("app_pages/mitigation.py", title="Mitigation", icon=":material/construction:"),
            st.Page("app_pages/decision.py", title="Decision", icon=":material/balance:"),
        ]
    )
)
