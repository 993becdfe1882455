"""Dwellings of a building by class (Zuccaro et al. 2021, Table 1), and residents by eq. 3."""

import numpy as np

from tirante.arrays import FloatArray, IntArray
from tirante.datafiles import records


def dwellings_by_class() -> FloatArray:
    return np.array([float(row["dwellings"]) for row in records("consequences/classes.csv")])


def share_population(
    population: FloatArray, buildings: FloatArray, classes: IntArray, places: IntArray
) -> FloatArray:
    """Each row's part of its place's `population`, in proportion to its dwellings.

    All four arrays have a value for each row; `population` repeats the total of the row's place.
    """
    dwellings = np.where(classes >= 0, np.nan_to_num(buildings) * dwellings_by_class()[classes], 0)
    in_place = np.bincount(places, weights=dwellings)[places]
    share = np.divide(dwellings, in_place, out=np.zeros_like(dwellings), where=in_place > 0)
    return np.asarray(population * share)
