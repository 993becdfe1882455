"""Things a user should know about a result: an estimate, a default, a row left out."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Notice:
    """A `warning` may change what the user concludes; a `note` records what was done.

    `option` names the setting that changes the outcome, as on `InputError`.
    """

    text: str
    level: Literal["note", "warning"] = "note"
    option: str | None = None

    def __str__(self) -> str:
        return self.text


def warning(text: str, option: str | None = None) -> Notice:
    return Notice(text, "warning", option)
