"""Choosing the earthquake."""

import streamlit as st

from tirante.hazard.curve import HazardCurve, read_hazard, site, sites
from tirante.hazard.shaking import SiteHazard, StockPga, UniformPga
from tirante_dashboard.components.state import bind, results, revise
from tirante_dashboard.components.uploads import file_input

_SOURCES = {"uniform": "One PGA", "site": "A site's hazard", "stock": "The file's PGA"}
_USUAL_RETURN_PERIOD = 475


def earthquake_controls() -> None:
    study = results().study
    shaking = study.shaking
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        st.segmented_control(
            "Earthquake",
            [kind for kind in _SOURCES if kind != "stock" or "pga_g" in study.stock],
            format_func=_SOURCES.__getitem__,
            required=True,
            help="PGA is the peak acceleration of the ground, as a fraction of gravity (g).",
            **bind("shaking_kind", shaking.kind, _change_source),
        )
        if isinstance(shaking, UniformPga):
            _pga_controls(shaking)
        elif isinstance(shaking, SiteHazard):
            _site_controls(shaking)


def _change_source(kind: str) -> None:
    study = results().study
    if kind == "stock":
        revise(shaking=StockPga())
    elif kind == "site":
        _change_curve(site(next(iter(sites()))))
    else:
        before = study.shaking
        pga_g = before.pga_g if isinstance(before, SiteHazard) else study.settings["anchor_pga_g"]
        _change_pga(round(pga_g, 3))


def _change_pga(pga_g: float) -> None:
    revise(shaking=UniformPga(pga_g=pga_g))


def _change_curve(curve: HazardCurve) -> None:
    before = results().study.shaking
    wanted = before.return_period if isinstance(before, SiteHazard) else _USUAL_RETURN_PERIOD
    period = wanted if wanted in curve.return_periods else curve.return_periods[-1]
    revise(shaking=SiteHazard(curve=curve, return_period=period))


def _pga_controls(shaking: UniformPga) -> None:
    st.slider(
        "Peak ground acceleration (g)",
        0.0,
        max(0.6, shaking.pga_g),
        step=0.005,
        format="%.3f",
        **bind("pga_slider", shaking.pga_g, _change_pga),
    )
    st.number_input(
        "Or type it",
        step=0.005,
        format="%.3f",
        width=130,
        **bind("pga_typed", shaking.pga_g, _change_pga),
    )


def _site_controls(shaking: SiteHazard) -> None:
    names = {title: name for name, title in sites().items()}
    st.selectbox(
        "Site",
        list(dict.fromkeys([*names, shaking.curve.name])),
        width=170,
        **bind("site", shaking.curve.name, lambda title: _change_curve(site(names[title]))),
    )
    st.select_slider(
        "Return period (years)",
        sorted({*shaking.curve.return_periods, shaking.return_period}),
        format_func="{:g}".format,
        help="Shaking this strong comes, on average, once in this many years.",
        **bind(
            "return_period",
            shaking.return_period,
            lambda years: revise(shaking=shaking.replace(return_period=years)),
        ),
    )
    with st.popover("Your own"):
        file_input(
            "A table of return_period and pga_g",
            "hazard_file",
            lambda uploads: _change_curve(read_hazard(uploads)),
        )
