"""What one visitor has on screen. Nothing is shared between visitors."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from tirante.errors import InputError
from tirante.notices import Notice
from tirante.study.draft import Draft
from tirante.study.examples import example
from tirante.study.results import Results


@dataclass
class Session:
    results: Results = field(default_factory=lambda: Results(example()))
    draft: Draft | None = None
    """The upload on the Data page, which becomes the study's stock only once it can be used."""
    draft_error: InputError | None = None
    draft_used: bool = False
    """Whether the study's stock came from the draft's files, perhaps before a later correction."""
    shaking_notice: Notice | None = None
    """Why the earthquake is what it is, when the user has not chosen it."""
    refusal: InputError | None = None
    """Why the last change was not made."""
    edition: int = 0
    """Counts changes. Widgets whose state cannot be set start afresh by having it in their key."""


def session() -> Session:
    if "session" not in st.session_state:
        st.session_state["session"] = Session()
    current: Session = st.session_state["session"]
    return current


def results() -> Results:
    return session().results


def revise(**changes: Any) -> None:
    """Change the study, but only if the whole chain then works."""
    priorities = results().study.priorities
    stale = bool(priorities.anchors) and "stock" in changes
    revised = results().revise(
        **changes | ({"priorities": priorities.replace(anchors={})} if stale else {})
    )
    with st.spinner("Computing…"):
        _ = revised.ranking
    session().results = revised
    if stale:
        st.toast("The anchors that you typed were for other buildings, and are restored.")
    if "shaking" in changes:
        session().shaking_notice = None


def guarded(change: Callable[[], object]) -> Callable[[], None]:
    """A widget's callback that turns bad input into a message and leaves all else as it was."""

    def run() -> None:
        session().edition += 1
        try:
            change()
        except InputError as error:
            session().refusal = error

    return run


def bind(key: str, value: object, change: Callable[[Any], object]) -> dict[str, Any]:
    """Arguments for a widget that always shows `value`, and calls `change` with a new one.

    The study is the only memory, so a choice outlives a change of page and a refused one is undone.
    """
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": guarded(lambda: change(st.session_state[key]))}


def bind_editor(key: str, change: Callable[[int, str, Any], object]) -> dict[str, Any]:
    """Arguments for a data editor that calls `change` with each edit's row, column and value."""
    key = f"{key}_{session().edition}"

    def apply() -> None:
        for row, cells in st.session_state[key]["edited_rows"].items():
            for column, value in cells.items():
                change(int(row), column, value)

    return {"key": key, "on_change": guarded(apply)}


def study_notices() -> list[Notice]:
    """What to know about the stock and its scenario."""
    current = session()
    unchosen = [current.shaking_notice] if current.shaking_notice else []
    return [*unchosen, *current.results.study.stock.notices, *current.results.scenario.notices]


def open_example(name: str) -> None:
    """Other buildings, with their earthquake; the methods, plans and priorities stay."""
    study = example(name)
    model = results().study.own_version(study.model)
    revise(stock=study.stock, shaking=study.shaking, model=model, intensity=study.intensity)
    session().draft = session().draft_error = None
