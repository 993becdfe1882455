"""How large an input may be. All of Italy, a row a building, fits."""

from dataclasses import dataclass

from tirante.errors import InputError


@dataclass(frozen=True)
class Limit:
    most: int
    what: str

    def check(self, amount: int, file: str) -> None:
        if amount > self.most:
            raise self.error(file)

    def error(self, file: str) -> InputError:
        return InputError(
            f"The file is over the limit of {self.most:,} {self.what}.",
            "Remove what is not needed, or split it into smaller files.",
            file=file,
        )


BYTES = Limit(2_000_000_000, "bytes")
UNPACKED_BYTES = Limit(1_000_000_000, "bytes once unpacked")
GEOJSON_BYTES = Limit(500_000_000, "bytes of GeoJSON")
XML_BYTES = Limit(200_000_000, "bytes of XML")
FORM_BYTES = Limit(20_000_000, "bytes of one PDF form")
ZIP_MEMBERS = Limit(10_000, "files in one zip")
ROWS = Limit(20_000_000, "rows")
COLUMNS = Limit(2_000, "columns")
CELLS = Limit(300_000_000, "cells")
WORKBOOK_CELLS = Limit(30_000_000, "cells in a workbook")
WORKBOOK_MEMORY = Limit(4_000_000_000, "bytes of memory to open a workbook")


def check_shape(rows: int, columns: int, file: str) -> None:
    COLUMNS.check(columns, file)
    ROWS.check(rows, file)
    CELLS.check(rows * columns, file)
