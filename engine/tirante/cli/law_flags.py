"""The options that say how an index becomes damage."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Literal

from typer import Option

if TYPE_CHECKING:
    from tirante.vulnerability.index.law import DamageLaw


@dataclass
class LawFlags:
    damage_law: Annotated[
        Literal["bernardini", "lagomarsino"], Option(help="Mean damage, under an index method.")
    ] = "bernardini"
    distribution: Annotated[
        Literal["binomial", "beta"], Option(help="Grades from the mean damage.")
    ] = "binomial"
    conversion: Annotated[
        Literal["faenza-michelini", "margottini"], Option(help="Between PGA and intensity.")
    ] = "faenza-michelini"

    def law(self) -> "DamageLaw":
        from tirante.vulnerability.index.law import DamageLaw

        return DamageLaw(
            mean=self.damage_law, distribution=self.distribution, conversion=self.conversion
        )
