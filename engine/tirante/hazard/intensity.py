"""Between PGA and macroseismic intensity."""

from typing import Literal

import numpy as np

from tirante.arrays import FloatArray
from tirante.errors import InputError
from tirante.pga import G_PER_UNIT

Conversion = Literal["faenza-michelini", "margottini"]

# I_MCS = a + b·log10(PGA in cm/s²). Margottini's is log10 PGA = 0.525 + 0.220·I, an assumption.
_MCS = {"faenza-michelini": (1.68, 2.58), "margottini": (-0.525 / 0.220, 1 / 0.220)}
# I_EMS = a + b·I_MCS (Romis et al. 2021, eq. 6).
_EMS = (0.734, 0.814)


def intensity_of(pga_g: FloatArray, conversion: Conversion) -> FloatArray:
    """EMS-98 intensity, not limited to its scale: minus infinity where there is no shaking."""
    a, b = _MCS[conversion]
    with np.errstate(divide="ignore"):
        return _EMS[0] + _EMS[1] * (a + b * np.log10(pga_g / G_PER_UNIT["cm/s2"]))


def pga_g_of_mcs(intensity: FloatArray, conversion: Conversion) -> FloatArray:
    a, b = _MCS[conversion]
    return np.asarray(10 ** ((intensity - a) / b) * G_PER_UNIT["cm/s2"])


def pga_g_of(intensity: float, conversion: Conversion) -> float:
    a, b = _MCS[conversion]
    return float(10 ** (((intensity - _EMS[0]) / _EMS[1] - a) / b) * G_PER_UNIT["cm/s2"])


def checked_intensity(intensity: float) -> float:
    if not 1 <= intensity <= 12:
        raise InputError(
            f"An intensity of {intensity:g} is off the EMS-98 scale.",
            "Give a number from 1 to 12, such as 7.65.",
            value=f"{intensity:g}",
        )
    return intensity
