"""Damage probabilities against SciPy's bare normal distribution, and memory against rows."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.special import ndtr

import tirante
from measure import median_seconds, peak_megabytes, report

ROWS = 1_000_000


def synthetic_study(rows: int) -> tirante.Study:
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {"class": rng.choice(list("ABCD"), rows), "pga_g": rng.uniform(0.02, 0.5, rows)}
    )
    return tirante.Study(stock=tirante.read_stock(frame))


def main() -> bool:
    study = synthetic_study(ROWS)
    assert isinstance(study.model, tirante.FragilityModel)
    results = tirante.Results(study)
    rating, rows, pga_g = results.rating, np.arange(ROWS), study.stock.numbers("pga_g")
    curves = list(study.model.sets["50%"].values())
    median_g = np.array([c.median_g for c in curves])[rating.classes]
    z = np.log(pga_g[:, None] / median_g) / np.array([c.beta for c in curves])[rating.classes]

    ours, peer = median_seconds(lambda: rating.probabilities(rows, pga_g), lambda: ndtr(z))
    met = [report("Probabilities of 1,000,000 rows, against ndtr", ours, peer, "s", 1.5)]

    def megabytes(count: int) -> float:
        setup = (
            f"import sys; sys.path.insert(0, {str(Path(__file__).parent)!r})\n"
            "import os; os.environ['ARROW_DEFAULT_MEMORY_POOL'] = 'system'\n"
            f"import ctypes, damage, tirante; study = damage.synthetic_study({count})\n"
            "ctypes.CDLL(None).malloc_trim(0)"
        )
        return peak_megabytes(setup, "r = tirante.Results(study); r.scenario.table; r.ranking")

    what = "Memory of scenario and ranking, 4,000,000 rows against 1,000,000"
    met.append(report(what, megabytes(4 * ROWS), megabytes(ROWS), "MB", 4.4))

    _ = results.ranking
    priorities = study.priorities.judge("costs", "people", 3)
    ours, peer = median_seconds(
        lambda: results.revise(priorities=priorities).ranking,
        lambda: tirante.Results(study).ranking,
        runs=3,
    )
    met.append(report("A new judgement, against the whole chain", ours, peer, "s", 0.05))
    return all(met)


if __name__ == "__main__":
    sys.exit(not main())
