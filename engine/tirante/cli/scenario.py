"""`tirante scenario`."""

from typing import Annotated

from typer import Option

from tirante.cli.file_flags import StockFlags
from tirante.cli.law_flags import LawFlags
from tirante.cli.output import print_notices, print_table
from tirante.cli.study_flags import StudyFlags


def scenario(
    flags: StudyFlags,
    law: LawFlags,
    reading: StockFlags,
    totals: Annotated[
        bool, Option("--totals", help="Print the totals and their spread, not the rows.")
    ] = False,
    spread: Annotated[
        bool, Option("--spread", help="Add each row's low and high over the curve sets.")
    ] = False,
) -> None:
    """Damage, casualties and costs of one earthquake, row by row.

    Without --pga or --hazard, the shaking is the stock's own pga_g column.
    """
    from tirante.study.results import Results

    results = Results(flags.study(reading, law))
    print_notices(results.study.stock.notices)
    computed = results.scenario
    print_notices(computed.notices)
    if totals:
        print_table(computed.totals.reset_index())
    else:
        print_table(computed.table_with_spread() if spread else computed.table)
