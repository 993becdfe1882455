"""The base of every choice in a study: typed, immutable, comparable and serialisable."""

from collections.abc import Mapping
from typing import Annotated, Any, NoReturn, Self, TypeVar

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError

from tirante.errors import InputError
from tirante.words import quoted

_K = TypeVar("_K")
_V = TypeVar("_V")


class _ReadOnlyDict(dict[_K, _V]):
    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("This value is immutable: use replace() to make a changed copy.")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type[Self], tuple[dict[_K, _V]]]:
        return type(self), (dict(self),)


FrozenMap = Annotated[Mapping[_K, _V], AfterValidator(_ReadOnlyDict)]


class Value(BaseModel):
    """Checked once, when it is made. A field that does not fit raises `InputError`."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, validate_default=True, defer_build=True
    )

    def __init__(self, /, **fields: Any) -> None:
        try:
            super().__init__(**fields)
        except ValidationError as error:
            first = error.errors()[0]
            field = str(first["loc"][0]) if first["loc"] else type(self).__name__
            if first["type"] == "missing":
                raise InputError(f"{type(self).__name__} needs {field}.") from None
            given = str(first["input"])
            raise InputError(
                f"{field} cannot be {quoted(given)}.", f"{first['msg']}.", value=given
            ) from None

    def replace(self, **changes: Any) -> Self:
        """A checked copy with some fields changed."""
        return type(self)(**{**dict(self), **changes})
