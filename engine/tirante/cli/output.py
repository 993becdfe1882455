"""Results on standard output, and notices and errors on standard error, all in UTF-8."""

import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from tirante.errors import InputError
from tirante.notices import Notice

if TYPE_CHECKING:
    import pandas as pd

# The flags of those options that are not simply the option's name.
_FLAGS = {
    "columns": "--column HEADER=NAME",
    "values": "--value COLUMN:TEXT=VALUE",
    "decimal": "--decimal point or --decimal comma",
    "coordinates": "--coordinates as-written or --coordinates swapped",
    "pga_unit": "--pga-unit g, %g, m/s2 or cm/s2",
    "shaking": (
        "--pga G, --hazard SITE --return-period YEARS, --epicentre, --shakemap or --stations"
    ),
    "plans": "--plan",
    "functions": "--function CLASS=ID",
    "position": "--lat Y --lon X",
}


def write_new(path: Path, content: bytes) -> None:
    """A file that is already there is left alone."""
    try:
        with path.open("xb") as file:
            file.write(content)
    except OSError as error:
        remedy = "Choose a new name."
        raise InputError(f"Cannot write it: {error.strerror}.", remedy, file=str(path)) from None


def print_table(table: "pd.DataFrame") -> None:
    from tirante.files.export import write_csv

    write_csv(table, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def print_json(value: object) -> None:
    sys.stdout.buffer.write(json.dumps(value, indent=2, ensure_ascii=False).encode() + b"\n")
    sys.stdout.buffer.flush()


def print_notices(notices: Iterable[Notice]) -> None:
    for notice in notices:
        _say(notice.level, notice.text, notice.option)


def print_error(error: InputError) -> None:
    _say("error", error.text, error.option)


def _say(level: str, text: str, option: str | None) -> None:
    if option:
        text += f" [{_FLAGS.get(option, '--' + option.replace('_', '-'))}]"
    sys.stderr.buffer.write(f"{level}: {text}\n".encode(errors="replace"))
    sys.stderr.buffer.flush()
