"""The hazard under each row of a stock, as arrays."""

from dataclasses import dataclass

import numpy as np

from tirante.arrays import FloatArray, IntArray
from tirante.hazard.ground import Ground
from tirante.notices import Notice

NO_SITE = -1


@dataclass(frozen=True, eq=False)
class Sites:
    return_periods: FloatArray
    rock_pga_g: FloatArray
    """Sites by return periods, as is `f0`."""
    f0: FloatArray
    of_row: IntArray
    """Each row's site, or `NO_SITE`."""
    notices: tuple[Notice, ...]

    def pga_g(self, sites: IntArray, periods: FloatArray, ground: Ground) -> FloatArray:
        """Sites by periods: a power law between the points, and along the first segment below."""
        known, wanted = np.log(self.return_periods), np.log(periods)
        lower = np.clip(np.searchsorted(known, wanted) - 1, 0, len(known) - 2)
        along = (wanted - known[lower]) / (known[lower + 1] - known[lower])
        logs = np.log(self.rock_pga_g[sites])
        rock = np.exp(logs[:, lower] * (1 - along) + logs[:, lower + 1] * along)
        if ground.is_flat_rock:
            return np.asarray(rock)
        f0, along = self.f0[sites], np.maximum(along, 0)
        return ground.amplified(rock, f0[:, lower] * (1 - along) + f0[:, lower + 1] * along)

    def by_row(self, period: float, ground: Ground) -> FloatArray:
        every = np.arange(len(self.rock_pga_g))
        return np.append(self.pga_g(every, np.array([period]), ground), np.nan)[self.of_row]
