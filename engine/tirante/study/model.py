"""The study: the stock, the earthquake and every choice made, as one value."""

from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field, InstanceOf

from tirante.decision.plans import Plan, distinct_plans, published_plans
from tirante.decision.priorities import Priorities
from tirante.hazard.intensity import checked_intensity
from tirante.hazard.shaking import Shaking, StockPga
from tirante.inference.calibration import CalibrationOptions
from tirante.risk.settings import Settings
from tirante.stock.model import Stock
from tirante.values import Value
from tirante.vulnerability import catalogue
from tirante.vulnerability.fragility import FragilityModel
from tirante.vulnerability.index.model import IndexMethod
from tirante.vulnerability.protocol import VulnerabilityModel


def _by_name(model: object) -> object:
    if isinstance(model, dict):
        return (IndexMethod if model.get("kind") == "index" else FragilityModel)(**model)
    return catalogue.model(model) if isinstance(model, str) else model


def _default_model(fields: dict[str, Any]) -> VulnerabilityModel:
    stock = fields.get("stock")
    return (
        catalogue.model(catalogue.DEFAULT_MODEL)
        if stock is None
        else catalogue.default_model(stock)
    )


Model = Annotated[
    FragilityModel | IndexMethod | InstanceOf[VulnerabilityModel], BeforeValidator(_by_name)
]


class Study(Value):
    """Immutable: `replace` makes a changed copy. `Results` computes everything from it."""

    stock: Stock
    shaking: Shaking = StockPga()
    model: Model = Field(default_factory=_default_model)
    """A built-in model's name, or any object that follows the `VulnerabilityModel` protocol."""
    settings: Settings = Settings()
    plans: Annotated[tuple[Plan, ...], AfterValidator(distinct_plans)] = Field(
        default_factory=published_plans
    )
    priorities: Priorities = Field(default_factory=Priorities)
    methods: tuple[IndexMethod, ...] = Field(
        default_factory=catalogue.compared_methods, min_length=1
    )
    """The index methods that are set side by side."""
    intensity: Annotated[float, AfterValidator(checked_intensity)] = 8
    """The EMS-98 intensity at which they are compared: that of the observed damage, if any."""
    calibration: CalibrationOptions = CalibrationOptions()

    def own_version(self, model: VulnerabilityModel) -> VulnerabilityModel:
        """The study's method of the same name, with its edits, or else the model itself."""
        return next((method for method in self.methods if method.name == model.name), model)

    def method_changes(self, changed: Iterable[IndexMethod]) -> dict[str, Any]:
        """The fields that put methods in the study, in place of any of the same name."""
        methods = {method.name: method for method in (*self.methods, *changed)}
        return {
            "methods": tuple(methods.values()),
            "model": methods.get(self.model.name, self.model),
        }
