"""`tirante hazard`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from tirante.cli.hazard_flags import PlaceFlags
from tirante.cli.output import print_notices, print_table
from tirante.errors import InputError


def hazard(
    grid: Annotated[Path, Option(metavar="FILE", help="The national grid (NTC 2008, Annex B).")],
    place: PlaceFlags,
) -> None:
    """The hazard curve at one point of the national grid."""
    import pandas as pd

    from tirante.hazard.national_grid import read_grid

    if (point := place.point()) is None:
        raise InputError("No point is given.", "Give --lat and --lon, in degrees.")
    ground = place.ground()
    curve = read_grid(grid).curve(*point).on(ground)
    table = pd.DataFrame({"return_period": curve.return_periods, "pga_g": curve.pga_g})
    print_notices(curve.notices)
    # F₀ serves only to amplify, which must not be done twice.
    print_table(table.assign(f0=curve.f0) if ground.is_flat_rock else table)
