"""The coefficients of the consequence model, and a study's changes to them."""

import difflib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from types import MappingProxyType

from pydantic import field_validator

from tirante.datafiles import entry, records, titles
from tirante.errors import InputError
from tirante.values import FrozenMap, Value
from tirante.words import listed, quoted

REPAIR_COSTS = "consequences/repair_costs.csv"
CASUALTY_RATES = "consequences/casualty_rates.csv"


@dataclass(frozen=True)
class Parameter:
    name: str
    default: float
    lowest: float
    highest: float
    unit: str
    label: str
    source: str
    """Where the default comes from, or the word `assumption`."""


@cache
def parameters() -> Mapping[str, Parameter]:
    """Every coefficient that `Settings.values` can change, by name."""
    return MappingProxyType(
        {
            row["name"]: Parameter(
                row["name"],
                float(row["value"]),
                float(row["lowest"]),
                float(row["highest"]),
                row["unit"],
                row["label"],
                row["source"],
            )
            for row in records("consequences/parameters.csv")
        }
    )


def repair_cost_models() -> dict[str, str]:
    return titles(REPAIR_COSTS, "model")


def casualty_models() -> dict[str, str]:
    return titles(CASUALTY_RATES, "model")


class Settings(Value):
    repair_costs: str = "caesar"
    """`caesar`, `dm58` or `national`."""
    casualty_rates: str = "caesar"
    """`caesar` or `national`."""
    values: FrozenMap[str, float] = {}
    """Changes to the defaults of `parameters()`."""
    annual_repair_costs: str = "dm58"
    """The repair costs of everything that is summed over a hazard curve."""

    @field_validator("repair_costs", "annual_repair_costs")
    @classmethod
    def _known_costs(cls, name: str) -> str:
        return entry(REPAIR_COSTS, name, "repair cost model", "model")[0]["model"]

    @field_validator("casualty_rates")
    @classmethod
    def _known_rates(cls, name: str) -> str:
        return entry(CASUALTY_RATES, name, "set of casualty rates", "model")[0]["model"]

    @field_validator("values")
    @classmethod
    def _within_range(cls, values: Mapping[str, float]) -> Mapping[str, float]:
        for name, value in values.items():
            if name not in parameters():
                close = difflib.get_close_matches(name, parameters(), cutoff=0.5)
                raise InputError(
                    f"There is no parameter called {quoted(name)}.",
                    f"Try {listed(close or parameters(), 'or')}.",
                    value=name,
                )
            about = parameters()[name]
            if not about.lowest <= value <= about.highest:
                raise InputError(
                    f"{name} cannot be {value:g}.",
                    f"Give a value from {about.lowest:g} to {about.highest:g} ({about.unit}).",
                    value=f"{value:g}",
                )
        return values

    def __getitem__(self, name: str) -> float:
        return self.values.get(name, parameters()[name].default)

    def with_values(self, values: Mapping[str, float]) -> "Settings":
        """A copy with some parameters set; one set back to its default is no longer a change."""
        changed = self.replace(values={**self.values, **values})
        kept = {n: v for n, v in changed.values.items() if v != parameters()[n].default}
        return self.replace(values=kept)
