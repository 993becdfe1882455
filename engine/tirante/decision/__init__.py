"""Mitigation plans, their outcomes, and their ranking by the Analytic Hierarchy Process."""
