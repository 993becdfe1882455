"""What surrounds every page: the study in the sidebar, and messages in place of tracebacks."""

import streamlit as st

from tirante.errors import InputError
from tirante_dashboard.components.state import session
from tirante_dashboard.components.text import plain, show_error


def run_page(page: st.Page) -> None:
    st.set_page_config(page_title=f"{page.title} · Tirante")
    current = session()
    study = current.results.study
    with st.sidebar:
        synthetic = " :orange-badge[synthetic data]" if study.stock.synthetic else ""
        st.markdown(f":small[:gray[Buildings]]  \n{plain(study.stock.name)}{synthetic}")
        st.markdown(f":small[:gray[Earthquake]]  \n{plain(study.shaking.label)}")
        st.markdown(f":small[:gray[Vulnerability model]]  \n{plain(study.model.name)}")
        st.caption("A screening tool, not a structural assessment.")
    # Always present, so that a message coming or going does not rebuild the page under it.
    with st.container():
        if current.refusal:
            show_error(current.refusal, "That change was not made")
            st.toast(plain(current.refusal.text), icon=":material/error:", duration="long")
            current.refusal = None
    try:
        page.run()
    except InputError as error:
        show_error(error)
