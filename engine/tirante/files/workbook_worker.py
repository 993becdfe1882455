"""Open a workbook in a process of its own, under a cap on memory.

A small workbook can ask for any amount of memory (a long text shared by a million cells), and the
parser aborts the whole process when it cannot have it. Run as a script: the workbook on standard
input, the limits as arguments, a pickled answer on standard output.
"""

import contextlib
import io
import pickle
import sys
import zipfile
from typing import Any

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)


def _cap_memory(most_bytes: int) -> None:
    if sys.platform != "win32":
        import resource

        # Fails only where a lower cap is already in force, or the system has none to offer.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))


def _with_errors_as_text(content: bytes) -> io.BytesIO:
    """The parser reads #REF! and its kin as blanks, so such cells are relabelled as text."""
    if not content.startswith(b"PK"):
        return io.BytesIO(content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    changed = False
    for name, part in parts.items():
        if name.startswith("xl/worksheets/") and b' t="e"' in part:
            parts[name], changed = part.replace(b' t="e"', b' t="str"'), True
        elif name == "content.xml" and b'value-type="error"' in part:
            parts[name], changed = part.replace(b' office:string-value=""', b""), True
    stream = io.BytesIO(b"" if changed else content)
    if changed:
        with zipfile.ZipFile(stream, "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, part)
        stream.seek(0)
    return stream


def _grid(sheet: CalamineSheet) -> list[list[Any]]:
    """Text in cells merged down a column is on each of their rows. A number is not repeated."""
    grid = sheet.to_python(skip_empty_area=False)
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        if left == right and top < len(grid) and left < len(grid[top]):
            label = grid[top][left]
            if isinstance(label, str) and any(map(str.isalpha, label)):
                for row in grid[top + 1 : bottom + 1]:
                    row[left] = label
    return grid


def _sheets(content: bytes, most_cells: int) -> tuple[str, object]:
    workbook = CalamineWorkbook.from_filelike(_with_errors_as_text(content))
    sheets, cells = [], 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.end is not None:
            cells += (sheet.end[0] + 1) * (sheet.end[1] + 1)
            if cells > most_cells:
                return "cells", None
            visible = about.visible == SheetVisibleEnum.Visible
            sheets.append((about.name, visible, _grid(sheet)))
    return "sheets", sheets


def main() -> None:
    most_bytes, most_cells = map(int, sys.argv[1:])
    _cap_memory(most_bytes)
    try:
        answer = _sheets(sys.stdin.buffer.read(), most_cells)
    except PasswordError:
        answer = "password", None
    except CalamineError as error:
        # The parser has a limit of its own, which a cell far from the rest meets before ours.
        if "limit" not in str(error).lower():
            raise
        answer = "cells", None
    pickle.dump(answer, sys.stdout.buffer)


if __name__ == "__main__":
    main()
