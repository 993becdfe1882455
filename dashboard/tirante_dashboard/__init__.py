"""The Streamlit dashboard. Pages edit a study and show its results; the engine does the sums."""
