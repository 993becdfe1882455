"""What the map has really drawn."""

import io

import numpy as np
from PIL import Image


def map_pixels(visitor, colour, at_least):
    """The positions on the map that have a colour, once there are enough of them."""
    chart = visitor.page.get_by_test_id("stDeckGlJsonChart").first
    for _ in range(20):
        picture = np.asarray(Image.open(io.BytesIO(chart.screenshot())).convert("RGB"), dtype=int)
        found = np.argwhere(np.abs(picture - list(bytes.fromhex(colour[1:]))).max(axis=2) < 12)
        if len(found) >= at_least:
            return found
        visitor.page.wait_for_timeout(500)
    raise AssertionError(f"only {len(found)} pixels of {colour} on the map")
