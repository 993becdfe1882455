"""The upload on the Data page: take it into the study when it can be used, and not before."""

from collections.abc import Callable

import streamlit as st

from tirante.errors import InputError
from tirante.study.draft import Draft, model_for, shaking_for
from tirante_dashboard.components.state import results, revise, session


def open_draft(draft: Draft) -> None:
    current = session()
    if current.draft is None or current.draft.uploads is not draft.uploads:
        current.draft_used = False
    current.draft, current.draft_error = draft, None
    try:
        with st.spinner("Reading…"):
            stock = draft.stock()
        model = model_for(stock, results().study)
        shaking, why = shaking_for(stock, results().study)
        # Correcting a file that is already in use must not undo an earthquake chosen since.
        chosen = current.shaking_notice is None and results().study.shaking.kind != "stock"
        if chosen and current.draft_used:
            revise(stock=stock, model=model)
        else:
            revise(stock=stock, model=model, shaking=shaking)
            current.shaking_notice = why
        current.draft_used = True
    except InputError as error:
        current.draft_error = error


def correct(change: Callable[[Draft], Draft]) -> None:
    if draft := session().draft:
        open_draft(change(draft))
