"""The one error that unusable input raises."""

from tirante.words import quoted


class InputError(Exception):
    """Input that cannot be used: where it is, what is wrong, and what to do about it.

    `row` counts as a spreadsheet does, so the header of a plain file is row 1. `option` names the
    setting that settles the matter, if one does; each interface points to its own control for it.
    """

    def __init__(
        self,
        problem: str,
        remedy: str = "",
        *,
        file: str | None = None,
        row: int | None = None,
        column: str | None = None,
        value: str | None = None,
        option: str | None = None,
    ) -> None:
        super().__init__(problem, remedy)
        self.problem = problem
        self.remedy = remedy
        self.file = file
        self.row = row
        self.column = column
        self.value = value
        self.option = option

    @property
    def text(self) -> str:
        """The place, the problem and the remedy, as sentences."""
        parts = (
            self.file,
            self.row and f"row {self.row}",
            self.column and f"column {quoted(self.column)}",
        )
        place = ", ".join(part for part in parts if part)
        return f"{place}{': ' if place else ''}{self.problem} {self.remedy}".strip()

    def __str__(self) -> str:
        return f"{self.text} (option: {self.option})" if self.option else self.text
