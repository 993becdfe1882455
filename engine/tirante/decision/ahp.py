"""Weights from pairwise comparisons, and their consistency (Zuccaro et al. 2021, eq. 15 to 22)."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from tirante.arrays import FloatArray
from tirante.datafiles import records
from tirante.errors import InputError
from tirante.notices import Notice, warning
from tirante.values import Value
from tirante.words import quoted

Weighting = Literal["geometric", "eigenvector"]

CONSISTENCY_LIMIT = 0.10
STRONGEST_JUDGEMENT = 9


def random_index() -> dict[int, float]:
    rows = records("decision/random_index.csv")
    return {int(row["size"]): float(row["random_index"]) for row in rows}


@dataclass(frozen=True)
class Weights:
    weights: dict[str, float]
    lambda_max: float
    consistency_index: float
    consistency_ratio: float

    @property
    def consistent(self) -> bool:
        return self.consistency_ratio <= CONSISTENCY_LIMIT


class Comparisons(Value):
    """How many times more each item matters than each later one.

    `ratios` is the upper triangle of the matrix, row by row, so it is reciprocal by construction.
    """

    items: tuple[str, ...]
    ratios: tuple[float, ...]

    @model_validator(mode="after")
    def _complete(self) -> Self:
        count, most = len(self.items), max(random_index())
        if not 1 <= count <= most or len(set(self.items)) < count:
            raise InputError(f"Compare from 1 to {most} items, each with a name of its own.")
        if len(self.ratios) != len(self.pairs):
            raise InputError(f"{count} items need {len(self.pairs)} ratios, one for each pair.")
        if not all(1e-9 <= ratio <= 1e9 for ratio in self.ratios):
            raise InputError("Every ratio must be positive.", "Use Saaty's scale, 1/9 to 9.")
        return self

    @classmethod
    def equal(cls, items: Sequence[str]) -> Self:
        return cls(items=tuple(items), ratios=(1.0,) * (len(items) * (len(items) - 1) // 2))

    @classmethod
    def combined(cls, views: Sequence["Comparisons"]) -> Self:
        """By the geometric mean of each pair, which keeps the matrix reciprocal."""
        items = views[0].items
        logs = np.log([view.among(items).ratios for view in views])
        return cls(items=items, ratios=tuple(np.exp(logs.mean(axis=0)).tolist()))

    @property
    def pairs(self) -> list[tuple[str, str]]:
        return list(combinations(self.items, 2))

    @property
    def matrix(self) -> FloatArray:
        matrix = np.ones((len(self.items),) * 2)
        upper = np.triu_indices(len(self.items), 1)
        matrix[upper], matrix.T[upper] = self.ratios, 1 / np.array(self.ratios)
        return matrix

    def ratio(self, first: str, second: str) -> float:
        return float(self.matrix[self._position(first), self._position(second)])

    def judge(self, first: str, second: str, ratio: float) -> Self:
        """A copy in which `first` matters `ratio` times as much as `second`."""
        if ratio <= 0 or first == second:
            raise InputError("A judgement is a positive ratio between two different items.")
        if self._position(first) > self._position(second):
            first, second, ratio = second, first, 1 / ratio
        ratios = dict(zip(self.pairs, self.ratios, strict=True)) | {(first, second): ratio}
        return self.replace(ratios=tuple(ratios.values()))

    def among(self, items: Sequence[str]) -> Self:
        """The judgements between some of the items."""
        ratios = tuple(self.ratio(*pair) for pair in combinations(items, 2))
        return self.replace(items=tuple(items), ratios=ratios)

    def _position(self, item: str) -> int:
        if item not in self.items:
            raise InputError(f"{quoted(item)} is not among {', '.join(self.items)}.", value=item)
        return self.items.index(item)

    def weigh(self, weighting: Weighting = "geometric") -> Weights:
        """Weights by the geometric mean of each row (eq. 17), or by the principal eigenvector."""
        matrix, count = self.matrix, len(self.items)
        if weighting == "geometric":
            weights = geometric_weights(matrix)
        else:
            values, vectors = np.linalg.eig(matrix)
            weights = np.abs(vectors[:, np.argmax(values.real)].real)
            weights /= weights.sum()
        # It is never below the count, save by rounding.
        lambda_max = max(float(matrix.sum(axis=0) @ weights), float(count))
        index = (lambda_max - count) / (count - 1) if count > 2 else 0.0
        return Weights(
            dict(zip(self.items, weights.tolist(), strict=True)),
            lambda_max,
            index,
            index / random_index()[count] if count > 2 else 0.0,
        )

    def weakest_judgement(self) -> tuple[str, str, float]:
        """The pair that disagrees most with the others, and the ratio on Saaty's scale they imply.

        Among three items all disagree alike; the pair whose mending helps most is taken.
        """
        logs, count = np.log(self.matrix), len(self.items)
        means = logs.mean(axis=1)
        implied = (count * (means[:, None] - means) - 2 * logs) / max(count - 2, 1)
        options = [
            (first, second, nearest_judgement(np.exp(implied[i, j])))
            for (i, first), (j, second) in combinations(enumerate(self.items), 2)
        ]
        return min(options, key=lambda option: self.judge(*option).weigh().consistency_ratio)


def geometric_weights(matrix: FloatArray) -> FloatArray:
    means = np.exp(np.log(matrix).mean(axis=1))
    return np.asarray(means / means.sum())


def nearest_judgement(ratio: float) -> float:
    """The closest of 1/9, 1/8 … 1 … 8, 9."""
    strength = min(round(max(ratio, 1 / ratio)), STRONGEST_JUDGEMENT)
    return float(strength) if ratio >= 1 else 1 / strength


def inconsistency(
    comparisons: Comparisons, weights: Weights, labels: Mapping[str, str] | None = None
) -> list[Notice]:
    """A warning if the judgements contradict each other, with the change that helps most."""
    if weights.consistent:
        return []
    first, second, ratio = comparisons.weakest_judgement()
    if ratio < 1:
        first, second, ratio = second, first, 1 / ratio
    first, second = ((labels or {}).get(item, item) for item in (first, second))
    times = "as much as" if ratio == 1 else f"{ratio:g} times as much as"
    return [
        warning(
            f"The judgements are inconsistent: their consistency ratio is "
            f"{weights.consistency_ratio:.2f}, above {CONSISTENCY_LIMIT:.2f}. They would agree "
            f"better if {first} mattered {times} {second}."
        )
    ]
