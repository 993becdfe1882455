"""A study as one file: a zip of `study.json` and the files that it was made from."""

import io
import json
import os
import zipfile
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pyarrow as pa

from tirante.errors import InputError
from tirante.files import archive
from tirante.files.atomic import write_atomically
from tirante.files.sources import Source, Upload, load
from tirante.study.inputs import Input
from tirante.study.model import Study
from tirante.vulnerability.fragility import FragilityModel
from tirante.vulnerability.index.model import IndexMethod

FORMAT = 1
SUFFIX = ".tirante"

_CONTENTS = "study.json"
_FIELDS_OF_FORMAT_1 = {
    *("stock", "shaking", "model", "settings", "plans", "priorities", "methods", "intensity"),
    *("calibration", "hazard", "basis", "fitting", "curves", "house"),
}
_MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {}
"""For each earlier format, what turns its `study.json` into the next one's."""


def study_bytes(study: Study) -> bytes:
    if not isinstance(study.model, FragilityModel | IndexMethod):
        raise InputError(
            f"The model {study.model.name} is code, and a study holds data alone.",
            "Save it with a set of curves or an index method.",
        )
    files = {f"inputs/{each.sha256}.bin": each.content for each in study.inputs}
    contents = {
        "format": FORMAT,
        "written_by": f"Tirante {version('tirante')}",
        "inputs": [{"role": i.role, "name": i.name, "sha256": i.sha256} for i in study.inputs],
        "study": study.model_dump(mode="json", exclude={"inputs"}),
    }
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as file:
        for name, content in {_CONTENTS: json.dumps(contents, indent=1).encode(), **files}.items():
            # An entry with no date of its own makes equal studies equal files.
            file.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED, 3)
    return stream.getvalue()


def save_study(study: Study, path: str | os.PathLike[str]) -> None:
    """A file already there is replaced whole, or not at all."""
    write_atomically(Path(path), study_bytes(study))


def open_study(source: Source) -> Study:
    upload = load(source)[0]
    members = {} if not upload.content.startswith(b"PK") else _members(upload)
    if _CONTENTS not in members:
        raise InputError(
            "The file is not a saved study.", f"Give a {SUFFIX} file.", file=upload.name
        )
    try:
        contents = json.loads(members[_CONTENTS])
        if (written := contents["format"]) > FORMAT:
            raise _Newer
        for earlier in range(written, FORMAT):
            contents = _MIGRATIONS[earlier](contents)
        inputs = [
            Input(
                role=each["role"],
                name=each["name"],
                content=members[f"inputs/{each['sha256']}.bin"],
            )
            for each in contents["inputs"]
        ]
        if [each.sha256 for each in inputs] != [each["sha256"] for each in contents["inputs"]]:
            raise InputError("One of its files is not the one that was saved.")
        if missing := _FIELDS_OF_FORMAT_1 - contents["study"].keys():
            raise InputError(f"It lacks its {min(missing)}.")
        return Study(**contents["study"], inputs=tuple(inputs))
    except _Newer:
        problem = f"The study is in format {written}, and this Tirante reads up to {FORMAT}."
        raise InputError(problem, "Update Tirante.", file=upload.name) from None
    except InputError as error:
        why = f" {error.problem}"
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        OSError,
        RecursionError,
        pa.ArrowException,
    ):
        why = ""
    raise InputError(f"The study is damaged.{why}", "Open an earlier copy.", file=upload.name)


class _Newer(Exception):
    pass


def _members(upload: Upload) -> dict[str, bytes]:
    return {member.name: member.content for member in archive.files_in(upload, (".json", ".bin"))}
