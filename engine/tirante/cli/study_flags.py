"""The options that turn a stock into a study: the earthquake, the model and the coefficients."""

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from tirante.cli.file_flags import StockFlags
from tirante.cli.law_flags import LawFlags
from tirante.cli.parsing import is_file, number, pair
from tirante.errors import InputError

if TYPE_CHECKING:
    from tirante.hazard.shaking import Shaking
    from tirante.study.model import Study


@dataclass
class StudyFlags:
    stock: Annotated[Path, Argument(metavar="STOCK", help="A table or layer of buildings.")]
    pga: Annotated[str | None, Option(metavar="G", help="One PGA everywhere, in g.")] = None
    hazard: Annotated[
        str | None, Option(metavar="SITE|FILE", help="A built-in site, or a hazard file.")
    ] = None
    return_period: Annotated[
        float | None, Option(metavar="YEARS", help="Return period on that hazard.")
    ] = None
    model: Annotated[
        str | None,
        Option(
            metavar="NAME|FILE", help="Default: caesar, or the method of a survey with no class."
        ),
    ] = None
    repair_costs: Annotated[
        str, Option(metavar="caesar|dm58|national", help="Repair cost model.")
    ] = "caesar"
    casualty_rates: Annotated[
        str, Option(metavar="caesar|national", help="Death and injury rates.")
    ] = "caesar"
    set: Annotated[
        list[str] | None,
        Option(metavar="NAME=VALUE", help="Change a coefficient, such as tourism=0.3. Repeats."),
    ] = None

    def study(self, reading: StockFlags, law: LawFlags) -> "Study":
        from tirante.risk.settings import Settings
        from tirante.study.model import Study
        from tirante.vulnerability import catalogue
        from tirante.vulnerability.index.model import IndexMethod

        changes = (pair(text, "--set", "NAME=VALUE") for text in self.set or ())
        settings = Settings(
            repair_costs=self.repair_costs,
            casualty_rates=self.casualty_rates,
            values={name: number(value, name) for name, value in changes},
        )
        shaking, stock = self._shaking(), reading.read(self.stock)
        if self.model is None:
            model = catalogue.default_model(stock)
        else:
            model = (catalogue.read_model if is_file(self.model) else catalogue.model)(self.model)
        if isinstance(model, IndexMethod):
            model = law.applied(model)
        elif law != LawFlags():
            raise InputError(
                f"{model.name} is a set of fragility curves, and has no damage law to set.",
                "Choose an index method with --model, or drop the option.",
            )
        return Study(stock=stock, shaking=shaking, model=model, settings=settings)

    def _shaking(self) -> "Shaking":
        from tirante.hazard.curve import read_hazard, site
        from tirante.hazard.shaking import SiteHazard, StockPga, UniformPga

        if self.pga is not None and self.hazard is not None:
            raise InputError("--pga and --hazard each give the shaking.", "Use one of them.")
        if (self.hazard is None) != (self.return_period is None):
            raise InputError(
                "--hazard and --return-period go together.",
                "Give both, as in --hazard laquila --return-period 475.",
            )
        if self.hazard is not None and self.return_period is not None:
            curve = read_hazard(self.hazard) if is_file(self.hazard) else site(self.hazard)
            return SiteHazard(curve=curve, return_period=self.return_period)
        return StockPga() if self.pga is None else UniformPga(pga_g=number(self.pga, "--pga"))
