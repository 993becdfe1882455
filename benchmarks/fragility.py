"""The ordinal fit against statsmodels, and the memory of annual loss on the national grid."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from statsmodels.miscmodels.ordinal_model import OrderedModel

import tirante
from measure import SHARED_DATA, command_cost, median_seconds, report
from stocks import synthetic_buildings, written


def fit() -> bool:
    rng, rows = np.random.default_rng(0), 250_000
    ln_pga = rng.uniform(-3.5, -0.5, rows)
    damage = np.searchsorted(np.log([0.09, 0.16, 0.2, 0.3, 0.6]), ln_pga + rng.normal(size=rows))
    columns = {
        "pga_g": np.exp(ln_pga),
        "damage": damage,
        "municipality": rng.integers(60, size=rows),
    }
    stock = tirante.read_stock(pd.DataFrame({"class": "A", **columns}))
    (ours,) = median_seconds(lambda: tirante.fit_fragility(stock).table)
    start = time.perf_counter()
    peer = OrderedModel(damage, ln_pga[:, None], distr="probit").fit(method="bfgs", disp=False)
    seconds = time.perf_counter() - start
    assert abs(tirante.fit_fragility(stock).table["beta"][0] * peer.params[0] - 1) < 1e-3
    return report("Ordinal fit of 250,000 rows, against statsmodels", ours, seconds, "s", 1 / 30)


def annual_loss() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        frame = synthetic_buildings(1_000_000).assign(lon=lambda f: f["lon"] - 0.3)
        stock, grid = written(frame, Path(folder, "stock.csv")), SHARED_DATA / "ntc/spettri2008.csv"
        seconds, megabytes = command_cost(
            sys.executable, "-m", "tirante", "eal", "--stock", stock, "--hazard", grid
        )
    what = f"Annual loss of 1,000,000 rows, each on its own hazard ({seconds:.0f} s)"
    return report(what, megabytes, 2_000, "MB", 1)


if __name__ == "__main__":
    sys.exit(not all([fit(), annual_loss()]))
