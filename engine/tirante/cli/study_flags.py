"""The options that turn a stock into a study: the earthquake, the model and the coefficients."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from tirante.cli.file_flags import StockFlags
from tirante.cli.law_flags import LawFlags
from tirante.cli.parsing import is_file, number, pair
from tirante.cli.shaking_flags import ShakingFlags
from tirante.errors import InputError

if TYPE_CHECKING:
    from tirante.risk.settings import Settings
    from tirante.study.inputs import Input
    from tirante.study.model import Study
    from tirante.vulnerability.fragility import FragilityModel
    from tirante.vulnerability.index.model import IndexMethod


@dataclass(kw_only=True)
class SettingsFlags:
    function: Annotated[
        list[str] | None, Option(metavar="CLASS=ID", help="The NRML function of a class. Repeats.")
    ] = None
    repair_costs: Annotated[
        str | None,
        Option(metavar="caesar|dm58|national", help="Default: caesar, and dm58 over the years."),
    ] = None
    casualty_rates: Annotated[
        str, Option(metavar="caesar|national", help="Death and injury rates.")
    ] = "caesar"
    set: Annotated[
        list[str] | None,
        Option(metavar="NAME=VALUE", help="Change a coefficient, such as tourism=0.3. Repeats."),
    ] = None

    def settings(self) -> "Settings":
        from tirante.risk.settings import Settings

        changes = (pair(text, "--set", "NAME=VALUE") for text in self.set or ())
        settings = Settings(
            casualty_rates=self.casualty_rates,
            values={name: number(value, name) for name, value in changes},
        )
        costs = self.repair_costs
        return (
            settings
            if costs is None
            else settings.replace(repair_costs=costs, annual_repair_costs=costs)
        )

    def named_model(self, name_or_path: str) -> "FragilityModel | IndexMethod":
        from tirante.vulnerability import catalogue
        from tirante.vulnerability.fragility import FragilityModel
        from tirante.vulnerability.shipped import completed

        model = (catalogue.read_model if is_file(name_or_path) else catalogue.model)(name_or_path)
        if isinstance(model, FragilityModel):
            # A class takes its lowest subclass, but nothing is borrowed from another model.
            model = completed(model).replace(borrowed=model.borrowed)
        if not self.function:
            return model
        if not isinstance(model, FragilityModel):
            raise InputError(f"{model.name} has no functions to choose from.", "Drop --function.")
        chosen = dict(pair(text, "--function", "CLASS=ID") for text in self.function)
        return model.replace(
            stand_ins={**model.stand_ins, **{c.upper(): f for c, f in chosen.items()}}
        )


@dataclass(kw_only=True)
class StudyFlags(SettingsFlags, ShakingFlags):
    stock: Annotated[Path, Argument(metavar="STOCK", help="A table or layer of buildings.")]
    model: Annotated[
        str | None,
        Option(
            metavar="NAME|FILE", help="Default: caesar, or the method of a survey with no class."
        ),
    ] = None

    def inputs(self, reading: StockFlags) -> "tuple[Input, ...]":
        """The files that the options name, to keep with a saved study."""
        from tirante.files.sources import load
        from tirante.study.inputs import Role, inputs_of

        named: dict[Role, tuple[object, ...]] = {
            "stock": (self.stock, reading.join),
            "shaking": (self.shakemap, self.stations, self.rupture),
            "hazard": (self.hazard,),
            "curves": (self.model,),
        }
        files = [(role, str(path)) for role, paths in named.items() for path in paths if path]
        return tuple(
            each
            for role, path in files
            if Path(path).exists()
            for each in inputs_of(role, load(path))
        )

    def study(self, reading: StockFlags, law: LawFlags, over_years: bool = False) -> "Study":
        """With `over_years`, --hazard alone means the outcomes expected over a horizon."""
        from tirante.study.model import Study
        from tirante.vulnerability import catalogue
        from tirante.vulnerability.index.model import IndexMethod

        self.check()
        if self.min_return_period is not None and not over_years:
            raise InputError(
                "--min-return-period bears only on what is summed over years.", "Drop it."
            )
        fields: dict[str, object] = {"settings": self.settings()}
        if over_years and self.hazard_alone:
            hazard = self.long_term()
            fields |= {
                "hazard": hazard,
                "basis": "horizon",
                "shaking": hazard.once_in(hazard.usual_period),
            }
        else:
            fields["shaking"] = self.shaking(law.conversion)
            if self.hazard is not None and over_years:
                fields["hazard"] = self.long_term()
        stock = reading.read(self.stock)
        if self.model is None and self.function:
            raise InputError(
                "--function chooses among the functions of a file.", "Give it with --model."
            )
        model = (
            catalogue.default_model(stock) if self.model is None else self.named_model(self.model)
        )
        if isinstance(model, IndexMethod):
            model = law.applied(model)
        elif (
            replace(law, conversion=LawFlags.conversion) if self.epicentre else law
        ) != LawFlags():
            raise InputError(
                f"{model.name} is a set of fragility curves, and has no damage law to set.",
                "Choose an index method with --model, or drop the option.",
            )
        return Study(stock=stock, model=model).replace(**fields)
