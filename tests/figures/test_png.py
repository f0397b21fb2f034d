import io

import numpy as np
import pytest
from PIL import Image

from colinea.figures.png import png_bytes


@pytest.mark.parametrize("shape", [(1, 1), (1, 9), (40, 31)])
def test_pillow_reads_the_pixels_and_their_density(shape):
    pixels = np.random.default_rng(1).integers(0, 256, (*shape, 4), np.uint8)
    data = png_bytes(pixels, 300)
    Image.open(io.BytesIO(data)).verify()
    image = Image.open(io.BytesIO(data))
    assert np.array_equal(np.asarray(image), pixels)
    assert image.info["dpi"] == pytest.approx((300, 300), abs=0.02)
