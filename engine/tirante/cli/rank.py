"""`tirante rank`."""

from pathlib import Path
from typing import Annotated

from typer import Option

from tirante.cli.file_flags import StockFlags
from tirante.cli.law_flags import LawFlags
from tirante.cli.output import print_notices, print_table
from tirante.cli.parsing import number
from tirante.cli.study_flags import StudyFlags
from tirante.errors import InputError
from tirante.notices import Notice

_FIRST = ["rank", "priority", "mitigation_eur", "collapsed", "deaths", "homeless", "total_eur"]


def rank(
    flags: StudyFlags,
    law: LawFlags,
    reading: StockFlags,
    weights: Annotated[
        str | None, Option(metavar="BUILDINGS,PEOPLE,COSTS", help="Weights, on any scale.")
    ] = None,
    judgements: Annotated[
        list[Path] | None,
        Option(metavar="MATRIX", help="Comparisons of the criteria, or within one. Repeats."),
    ] = None,
    plan: Annotated[
        list[str] | None,
        Option(metavar="TEXT", help="Add a plan, such as 'Ties: A>B 60%, B>D 10%'. Repeats."),
    ] = None,
    rule: Annotated[
        str, Option(metavar="burden|ratio", help="How outcomes become priorities.")
    ] = "burden",
    weighting: Annotated[
        str, Option(metavar="geometric|eigenvector", help="How judgements become weights.")
    ] = "geometric",
) -> None:
    """Rank mitigation plans for one earthquake, best first.

    Without --weights or --judgements, the priorities are those of the CAESAR II case study.
    """
    from tirante.decision.matrix_files import read_comparisons
    from tirante.decision.plans import Plan, published_plans
    from tirante.decision.priorities import Priorities
    from tirante.report.sentences import decision_answer, implied_price
    from tirante.study.results import Results

    priorities = Priorities.model_validate({"rule": rule, "weighting": weighting})
    for path in judgements or ():
        comparisons, notices = read_comparisons(path)
        print_notices(notices)
        priorities = priorities.with_comparisons(comparisons)
    if weights is not None:
        if priorities.criteria != Priorities().criteria:
            raise InputError("--weights and --judgements both weigh the criteria.", "Use one.")
        given = tuple(number(part, "--weights") for part in weights.split(","))
        priorities = priorities.replace(weights=given)
    plans = (*published_plans(), *map(Plan.parse, plan or ()))

    results = Results(flags.study(reading, law).replace(plans=plans, priorities=priorities))
    summary = filter(None, (decision_answer(results), implied_price(results.ranking)))
    print_notices((*results.notices, *map(Notice, summary)))
    table = results.ranking.table[["rank", "priority"]].join(
        results.alternatives.table_with_spread()
    )
    print_table(table[[*_FIRST, *table.columns.drop(_FIRST)]].reset_index())
