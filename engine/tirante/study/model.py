"""The study: the stock, the earthquake and every choice made, as one value."""

from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field, InstanceOf

from tirante.decision.plans import Plan, distinct_plans, published_plans
from tirante.decision.priorities import Priorities
from tirante.hazard.shaking import Shaking, StockPga
from tirante.risk.settings import Settings
from tirante.stock.model import Stock
from tirante.values import Value
from tirante.vulnerability import catalogue
from tirante.vulnerability.fragility import FragilityModel
from tirante.vulnerability.protocol import VulnerabilityModel


def _by_name(model: object) -> object:
    return catalogue.model(model) if isinstance(model, str) else model


class Study(Value):
    """Immutable: `replace` makes a changed copy. `Results` computes everything from it."""

    stock: Stock
    shaking: Shaking = StockPga()
    model: Annotated[FragilityModel | InstanceOf[VulnerabilityModel], BeforeValidator(_by_name)] = (
        Field(default_factory=lambda: catalogue.model(catalogue.DEFAULT_MODEL))
    )
    """A built-in model's name, or any object that follows the `VulnerabilityModel` protocol."""
    settings: Settings = Settings()
    plans: Annotated[tuple[Plan, ...], AfterValidator(distinct_plans)] = Field(
        default_factory=published_plans
    )
    priorities: Priorities = Field(default_factory=Priorities)
