"""Fillable PDF forms: a blank one out, and a batch of filled ones in as a table."""

import io
import logging
from collections.abc import Mapping, Sequence

from tirante.errors import InputError
from tirante.files import limits
from tirante.files.cells import from_values, typed_frame
from tirante.files.sources import Upload
from tirante.files.table import Table
from tirante.files.tidy import require_rows
from tirante.files.vocabulary import Column
from tirante.notices import Notice, warning
from tirante.words import counted, some

FILE_COLUMN = "form file"
_UNANSWERED = "-"
_MARGIN, _ROW, _BOX = 40, 30, 15


def blank_form(
    title: str, note: str, sections: Mapping[str, Sequence[tuple[Column, Sequence[str]]]]
) -> bytes:
    """An A4 form in two columns. Each field is named after its column, with its choices if any."""
    from reportlab.lib.colors import HexColor
    from reportlab.lib.pagesizes import A4
    from reportlab.pdfgen.canvas import Canvas

    stream = io.BytesIO()
    page = Canvas(stream, A4, invariant=True)
    page.setTitle(title)
    width, y = (A4[0] - 2 * _MARGIN - 20) / 2, A4[1] - _MARGIN
    for font, size, text in (("Helvetica-Bold", 15, title), ("Helvetica", 8.5, note)):
        page.setFont(font, size)
        page.drawString(_MARGIN, y, text)
        y -= 14
    look = {"fontSize": 9, "borderColor": HexColor("#A9B8C2"), "fillColor": HexColor("#F1F5F8")}
    for heading, fields in sections.items():
        page.setFont("Helvetica-Bold", 11)
        y -= 8
        page.drawString(_MARGIN, y, heading)
        page.setFont("Helvetica", 8.5)
        for position, (column, choices) in enumerate(fields):
            x, top = _MARGIN + position % 2 * (width + 20), y - 12 - position // 2 * _ROW
            page.drawString(x, top, column.label)
            box = {"name": column.name, "tooltip": column.label, "x": x, "y": top - _BOX - 3}
            box |= {"width": width, "height": _BOX, **look}
            if choices:
                page.acroForm.choice(value=_UNANSWERED, options=[_UNANSWERED, *choices], **box)
            else:
                page.acroForm.textfield(**box)
        y -= 8 + (len(fields) + 1) // 2 * _ROW
    page.save()
    return stream.getvalue()


def read_forms(uploads: Sequence[Upload]) -> Table:
    """A row for each filled form, in the order of their names. Only field values are read."""
    ordered = sorted(uploads, key=lambda upload: upload.name)
    forms = [(upload.name, _fields(upload)) for upload in ordered]
    filled = [{**fields, FILE_COLUMN: name} for name, fields in forms if any(fields.values())]
    headers = [
        h
        for h in dict.fromkeys(h for form in filled for h in form)
        if any(f.get(h) for f in filled)
    ]
    name = ordered[0].name if len(ordered) == 1 else counted(len(ordered), "PDF form")
    limits.check_shape(len(filled), len(headers), name)
    cells, _ = typed_frame(headers, [from_values(form.get(h) for form in filled) for h in headers])
    notices = [Notice("Each form is a row, in the order of the files' names.")]
    if empty := [file for file, fields in forms if not any(fields.values())]:
        notices.append(warning(f"Left out, as nothing is filled in: {some(empty)}."))
    return require_rows(
        Table(name, "PDF forms", cells, notices=tuple(notices), row_names=FILE_COLUMN)
    )


def _fields(upload: Upload) -> dict[str, str]:
    import pypdf

    limits.FORM_BYTES.check(len(upload.content), upload.name)
    # The library logs each flaw that it mends.
    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    try:
        fields = pypdf.PdfReader(io.BytesIO(upload.content)).get_fields() or {}
        values = {name: str(field.value or "").strip() for name, field in fields.items()}
    # A damaged PDF makes the parser raise errors of almost any type.
    except Exception:
        raise InputError(
            "The PDF is damaged, cut off or protected by a password.",
            "Save the form again.",
            file=upload.name,
        ) from None
    if not values:
        raise InputError(
            "The PDF has no form fields: it is another document, or a scan or print of the form.",
            "Fill in the form on screen, and save it rather than print it.",
            file=upload.name,
        )
    return {name: "" if value == _UNANSWERED else value for name, value in values.items()}
