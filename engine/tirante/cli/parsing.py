"""Values typed on the command line."""

from pathlib import Path

from tirante.errors import InputError
from tirante.words import quoted


def number(text: str, flag: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise InputError(
            f"{flag} cannot be {quoted(text)}.", "Write a number, with a decimal point.", value=text
        ) from None


def pair(text: str, flag: str, form: str, mark: str = "=") -> tuple[str, str]:
    """The two sides of `NAME=VALUE`."""
    name, found, value = text.rpartition(mark)
    if not found:
        raise InputError(f"{flag} cannot be {quoted(text)}.", f"Write it as {form}.", value=text)
    return name.strip(), value.strip()


def is_file(name_or_path: str) -> bool:
    """Whether an argument that may be a built-in name or a path is meant as a path."""
    path = Path(name_or_path)
    return bool(path.suffix) or len(path.parts) > 1 or path.is_file()
