"""Writing a file whole or not at all."""

import os
import uuid
from contextlib import suppress
from pathlib import Path

from tirante.errors import InputError


def write_atomically(path: Path, content: bytes) -> None:
    partial = path.parent / f".{uuid.uuid4().hex}.part"
    try:
        with partial.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(path)
    except OSError as error:
        remedy = "Check the folder, and the free space."
        raise InputError(f"Cannot write it: {error.strerror}.", remedy, file=str(path)) from None
    finally:
        with suppress(OSError):
            partial.unlink()
