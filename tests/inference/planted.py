"""Surveys with known weights, and their posterior written out independently of the engine."""

import numpy as np
import pandas as pd

import tirante

PUBLISHED = np.array([0.75, 1, 1.5, 0.5, 1.5, 0.75, 1.5, 0.75, 0.75, 0.5, 1, 1, 1, 0.5])
SCORES = np.array([0, 5, 20, 50])


def mean_damage(classes, weights, intensity=8, offset=12.7):
    """Eq. 3 and 5 above intensity 7, for one set of weights or a row of each."""
    index = 2 * (weights / weights.sum(axis=-1, keepdims=True)) @ SCORES[classes].T
    return (2.5 + 3 * np.tanh((intensity + 6.25 * (0.56 + 0.0064 * index) - offset) / 2.5)).clip(
        0, 5
    )


def survey(classes, damage, **columns):
    frame = pd.DataFrame(np.array(list("ABCD"))[classes], columns=[f"P{n}" for n in range(1, 15)])
    return tirante.read_stock(frame.assign(damage=np.clip(damage, 0, 5), **columns))


def planted(seed, buildings, noise=0.3, **law):
    """Classes, weights drawn from the prior and scaled to its sum, and noisy damage."""
    rng = np.random.default_rng(seed)
    classes, weights = rng.integers(4, size=(buildings, 14)), rng.lognormal(np.log(PUBLISHED), 0.5)
    damage = mean_damage(classes, weights, **law) + rng.normal(0, noise, buildings)
    return classes, 13 * weights / weights.sum(), damage


def log_posterior(points, classes, damage):
    """Of the 14 log weights and the log variance of the noise, a row for each point."""
    logs, variance = points[:, :14], np.exp(points[:, 14])
    squares = ((mean_damage(classes, np.exp(logs)) - damage) ** 2).sum(axis=1)
    likelihood = -len(damage) / 2 * np.log(variance) - squares / 2 / variance
    priors = (
        -(((logs - np.log(PUBLISHED)) / 0.5) ** 2).sum(axis=1) / 2
        - np.log(variance)
        - 0.25 / variance
    )
    return likelihood + priors
