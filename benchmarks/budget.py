"""The best plan for a budget, against handing the whole problem to `milp`; and its growth."""

import math
import sys
import time

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import tirante
from measure import SHARED_DATA, median_seconds, report
from stocks import synthetic_buildings

_PEER_SECONDS = 120


def against_milp() -> bool:
    """Ours includes the damage of every move; the peer is handed the costs and benefits."""
    study = tirante.Study(stock=tirante.read_stock(SHARED_DATA / "laquila2009/survey_with_pga.csv"))
    budget = tirante.Budget(amount_eur=5e8)
    (ours,) = median_seconds(lambda: tirante.Results(study).best_plan(budget))
    results = tirante.Results(study)
    best, problem = results.best_plan(budget), results.planner.frontier(budget).knapsack
    rows, options = np.nonzero(np.isfinite(problem.cost))
    once = sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))))
    limits = sparse.vstack([sparse.csr_array(problem.cost[rows, options][None]), once])
    start = time.perf_counter()
    solved = milp(
        -problem.benefit[rows, options],
        integrality=np.ones(len(rows), dtype=int),
        bounds=Bounds(0, 1),
        constraints=LinearConstraint(limits, ub=np.append(budget.amount_eur, problem.counts)),
        options={"mip_rel_gap": best.gap, "time_limit": _PEER_SECONDS},
    )
    stopped = "" if solved.status == 0 else ", which was stopped unfinished"
    what = f"The plan for 56,410 buildings at a gap of {best.gap:.1g}, against milp{stopped}"
    return report(what, ours, time.perf_counter() - start, "s", 1 / 20)


def growth() -> bool:
    small, large = (
        tirante.Study(stock=tirante.read_stock(synthetic_buildings(n)))
        for n in (100_000, 1_000_000)
    )
    ours, peer = median_seconds(
        lambda: tirante.Results(large).best_plan(tirante.Budget(amount_eur=1e10)),
        lambda: tirante.Results(small).best_plan(tirante.Budget(amount_eur=1e9)),
        runs=3,
    )
    n_log_n = 10 * math.log(1e6) / math.log(1e5)
    return report("The plan for 1,000,000 rows, against 100,000", ours, peer, "s", n_log_n)


if __name__ == "__main__":
    sys.exit(not all([growth(), against_milp()]))
