"""The floor for any slider: a page with nothing but one, and a chart that it redraws."""

import streamlit as st

st.header("Empty page")
at = st.slider("Intensity", 5.0, 12.0, 8.0, 0.05, key="intensity")
marker = {"type": "line", "x0": at, "x1": at, "y0": 0, "y1": 5}
st.plotly_chart(
    {"data": [{"x": [5, 12], "y": [0, 5]}], "layout": {"shapes": [marker]}}, key="chart"
)
