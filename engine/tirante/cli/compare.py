"""`tirante compare`."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tirante.cli.file_flags import StockFlags
from tirante.cli.law_flags import LawFlags
from tirante.cli.output import print_notices, print_table
from tirante.notices import Notice


def compare(
    survey: Annotated[Path, Argument(metavar="SURVEY", help="A table, a layer, or PDF forms.")],
    intensity: Annotated[float, Option(metavar="I", help="EMS-98 intensity of the damage seen.")],
    law: LawFlags,
    reading: StockFlags,
    method: Annotated[
        list[Path] | None, Option(metavar="FILE", help="A method file to compare too. Repeats.")
    ] = None,
) -> None:
    """Every index method that the survey can feed, and its errors against the damage seen."""
    from tirante.vulnerability import catalogue
    from tirante.vulnerability.index.comparison import RANGE_CAVEAT, Comparison
    from tirante.vulnerability.index.method_files import read_method

    methods = (*catalogue.compared_methods(), *map(read_method, method or ()))
    stock = reading.read(survey)
    comparison = Comparison(stock, [law.applied(each) for each in methods])
    table = comparison.table(intensity)
    caveat = [Notice(RANGE_CAVEAT)] if comparison.has_damage else []
    print_notices((*stock.notices, *comparison.notices, *caveat))
    names = {title: name for name, title in catalogue.methods().items()}
    print_table(table.replace({"method": names}))
