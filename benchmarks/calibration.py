"""Sampling against emcee with the DE move: the same posterior, R-hat and effective size."""

import sys
import time
from pathlib import Path

import emcee
import numpy as np

import tirante
from measure import median_seconds, report
from tirante.inference.calibration import regression_of
from tirante.inference.evidence import evidence_of
from tirante.inference.regression import Regression
from tirante.inference.sampler import Draws, sample

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from inference.planted import planted, survey  # type: ignore[import-not-found]


def emcee_seconds(regression: Regression) -> float:
    """Sampling time alone. It gets our vectorised density, and starts from posterior draws."""
    rng = np.random.default_rng(0)
    start = rng.choice(np.unique(sample(regression, rng).points, axis=0), 32, replace=False)
    moves = emcee.moves.DEMove()
    peer = emcee.EnsembleSampler(*start.shape, regression.log_density, moves=moves, vectorize=True)
    seconds, state = 0.0, start
    while True:
        began = time.perf_counter()
        state = peer.run_mcmc(state, 500)
        seconds += time.perf_counter() - began
        theta = peer.get_chain().swapaxes(0, 1)
        if Draws(regression, theta, np.ones(theta.shape[:2])).converged:
            return seconds


def against_emcee(buildings: int) -> bool:
    classes, _, damage = planted(0, buildings, noise=0.6)
    method, rng = tirante.method("vicente"), np.random.default_rng(0)
    evidence = evidence_of(method.score(survey(classes, damage)), 8)
    regression = regression_of(method, evidence, tirante.CalibrationOptions())
    assert sample(regression, rng).converged
    (ours,) = median_seconds(lambda: sample(regression, rng), runs=5)
    return report(
        f"{buildings:,} buildings, against emcee", ours, emcee_seconds(regression), "s", 1 / 20
    )


if __name__ == "__main__":
    stock, vicente = tirante.example("campi").stock, tirante.method("vicente")
    (whole,) = median_seconds(lambda: tirante.calibrate(stock, vicente, 7.65))
    print(f"The Campi example, with its cross-validation: {whole:.2f} s")
    sys.exit(not all([against_emcee(67), against_emcee(5_000)]))
