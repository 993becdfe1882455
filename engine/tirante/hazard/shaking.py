"""The sources of shaking. Each gives a PGA for every row of a stock, NaN where it has none."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from tirante.arrays import FloatArray
from tirante.errors import InputError
from tirante.hazard.curve import HazardCurve, site
from tirante.notices import Notice, warning
from tirante.pga import UNUSUAL_PGA_G, checked_pga_g
from tirante.stock.model import Stock
from tirante.values import Value

Shaken = tuple[FloatArray, list[Notice]]


class UniformPga(Value):
    """One PGA under every building."""

    kind: Literal["uniform"] = "uniform"
    pga_g: Annotated[float, AfterValidator(checked_pga_g)]

    @property
    def label(self) -> str:
        return f"{self.pga_g:g} g everywhere"

    def shake(self, stock: Stock) -> Shaken:
        return np.full(len(stock), self.pga_g), _if_unusual(self.pga_g)


class StockPga(Value):
    """The stock's own `pga_g` column."""

    kind: Literal["stock"] = "stock"

    @property
    def label(self) -> str:
        return "each row's own PGA"

    def shake(self, stock: Stock) -> Shaken:
        pga_g = stock.numbers("pga_g")
        if np.isnan(pga_g).all():
            raise InputError(
                'No earthquake is given, and the stock has no values in a "pga_g" column.',
                "Give a PGA, or a site and a return period.",
                file=stock.name,
                option="shaking",
            )
        return pga_g, _if_unusual(float(np.nanmax(pga_g)))


class SiteHazard(Value):
    """The PGA of a site at a return period, under every building.

    `curve` may be given as the name of a built-in site.
    """

    kind: Literal["site"] = "site"
    curve: Annotated[HazardCurve, BeforeValidator(lambda c: site(c) if isinstance(c, str) else c)]
    return_period: float

    @model_validator(mode="after")
    def _within_the_curve(self) -> Self:
        self.curve.pga_at(self.return_period)
        return self

    @property
    def pga_g(self) -> float:
        return self.curve.pga_at(self.return_period)

    @property
    def label(self) -> str:
        return f"{self.pga_g:.3g} g, once in {self.return_period:g} years at {self.curve.name}"

    def shake(self, stock: Stock) -> Shaken:
        return np.full(len(stock), self.pga_g), [*self.curve.notices, *_if_unusual(self.pga_g)]


Shaking = Annotated[UniformPga | StockPga | SiteHazard, Field(discriminator="kind")]


def _if_unusual(pga_g: float) -> list[Notice]:
    if pga_g <= UNUSUAL_PGA_G:
        return []
    return [
        warning(f"A PGA of {pga_g:g} g is rarely recorded: check that it is not m/s² or % of g.")
    ]
