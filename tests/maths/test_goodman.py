import math

from wearline.maths import goodman


def test_tension_raises_the_amplitude_and_compression_earns_nothing():
    assert goodman.reversed_amplitudes([100] * 3, [500, -500, 1000], 1000).tolist() == [200, 100, math.inf]
    assert goodman.reversed_amplitude(100, 500, 1000) == 200
