"""Blank workbooks to fill in, with drop-down lists and a line of help for each column."""

import io
from collections.abc import Mapping, Sequence

from tirante.files.vocabulary import Column

_LAST_ROW = 1_048_575


def blank_workbook(
    columns: Sequence[Column],
    choices: Mapping[str, Sequence[str]] | None = None,
    rows: Sequence[Sequence[str | float | None]] = (),
    width: int = 16,
) -> bytes:
    """An XLSX file whose first sheet has `columns`, and any `rows` already filled in.

    A column with `choices` offers them in a list. One with no unit is formatted as text, so that
    `007` keeps its zeros and `1/5` does not become a date.
    """
    import xlsxwriter

    stream = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(stream, options) as workbook:
        heading = workbook.add_format({"bold": True, "bg_color": "#E3ECF2", "bottom": 1})
        text = workbook.add_format({"num_format": "@"})
        sheet, guide = workbook.add_worksheet("Data"), workbook.add_worksheet("Help")
        sheet.freeze_panes(1, 0)
        guide.write_row(0, 0, ["Column", "Unit", "What to write"], heading)
        guide.set_column(0, 1, 18)
        guide.set_column(2, 2, 100)
        for position, column in enumerate(columns):
            offered = (choices or {}).get(column.name)
            sheet.set_column(position, position, width, None if column.unit else text)
            sheet.write_string(0, position, column.name, heading)
            guide.write_row(position + 1, 0, [column.name, column.unit, column.help])
            rule = (
                {"validate": "list", "source": list(offered), "error_type": "warning"}
                if offered
                else {"validate": "any"}
            )
            prompt = {"input_title": column.label[:32], "input_message": column.help[:255]}
            sheet.data_validation(1, position, _LAST_ROW, position, rule | prompt)
        for number, row in enumerate(rows, start=1):
            sheet.write_row(number, 0, row)
    return stream.getvalue()
