"""The square cells of 250 m, in the UTM zone of the place."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from tirante.arrays import FloatArray, ObjectArray

CELL_M = 250


@dataclass(frozen=True)
class CellGrid:
    """A cell is a complex number: its column, and its row times i."""

    epsg: int

    @classmethod
    def around(cls, lon: FloatArray, lat: FloatArray) -> Self:
        zone = int((np.nanmedian(lon) + 180) // 6) % 60 + 1
        return cls((32600 if np.nanmedian(lat) >= 0 else 32700) + zone)

    def _moved(self, x: FloatArray, y: FloatArray, direction: str) -> tuple[FloatArray, FloatArray]:
        import pyproj

        transformer = pyproj.Transformer.from_crs(4326, self.epsg, always_xy=True)
        # One more point, as pyproj takes an array of one element for a single number.
        found = transformer.transform(np.append(x, 0), np.append(y, 0), direction=direction)
        return found[0][:-1], found[1][:-1]

    def metres(self, lon: FloatArray, lat: FloatArray) -> tuple[FloatArray, FloatArray]:
        return self._moved(lon, lat, "FORWARD")

    def degrees(self, x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
        return self._moved(x, y, "INVERSE")

    @staticmethod
    def cells(x: FloatArray, y: FloatArray) -> np.ndarray:
        return np.asarray(np.floor(x / CELL_M) + 1j * np.floor(y / CELL_M))

    def names(self, cells: np.ndarray) -> list[str]:
        """By the system and the south-west corner, such as `32633 E437250 N4521000`."""
        return [f"{self.epsg} E{c.real:.0f} N{c.imag:.0f}" for c in (cells * CELL_M).tolist()]

    def squares(self, cells: np.ndarray) -> ObjectArray:
        """As polygons in degrees."""
        import shapely

        corners = ((cells[:, None] + np.array([0, 1, 1 + 1j, 1j])) * CELL_M).ravel()
        points = np.column_stack(self.degrees(corners.real, corners.imag))
        return np.asarray(shapely.polygons(points.reshape(-1, 4, 2)))
