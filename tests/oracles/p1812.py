"""The median basic loss of ITU-R P.1812-6 without ducting, for vertical polarisation. Metres and hertz."""

import numpy as np

RADIUS = 4 / 3 * 6371e3


def knife_edge(v):
    return 6.9 + 20 * np.log10(np.hypot(v - 0.1, 1) + v - 0.1) if v > -0.78 else 0.0


def horizons(x, z, ends):
    d, x = x[-1], x[1:-1]
    bent = z[1:-1] + x * (d - x) / (2 * RADIUS)
    return x, bent, np.max((bent - ends[0]) / x), np.max((bent - ends[1]) / (d - x))


def bullington(x, z, ends, wavelength):
    d = x[-1]
    x, z, out, back = horizons(x, z, ends)
    if out > (ends[1] - ends[0]) / d:
        x = (ends[1] - ends[0] + back * d) / (out + back)
        z = ends[0] + out * x
    loss = knife_edge(np.max((z - (ends[0] * (d - x) + ends[1] * x) / d) * np.sqrt(2 * d / (wavelength * x * (d - x)))))
    return loss + (1 - np.exp(-loss / 6)) * (10 + 0.02 * d / 1e3)


def first_term(d, heights, ghz, radius, sea):
    loss = []
    for e, sigma in ((22, 0.003), (80, 5)):
        k = (
            0.036
            * (radius / 1e3 * ghz) ** (-1 / 3)
            * np.hypot(e - 1, 18 * sigma / ghz) ** -0.5
            * np.hypot(e, 18 * sigma / ghz)
        )
        beta = (1 + 1.6 * k**2 + 0.67 * k**4) / (1 + 4.5 * k**2 + 1.53 * k**4)
        x = 21.88 * beta * (ghz / (radius / 1e3) ** 2) ** (1 / 3) * d / 1e3
        gain = 11 + 10 * np.log10(x) - 17.6 * x if x >= 1.6 else -20 * np.log10(x) - 5.6488 * x**1.425
        for b in 0.9575 * beta**2 * (ghz**2 / (radius / 1e3)) ** (1 / 3) * heights:
            of_height = 17.6 * (b - 1.1) ** 0.5 - 5 * np.log10(b - 1.1) - 8 if b > 2 else 20 * np.log10(b + 0.1 * b**3)
            gain += max(of_height, 2 + 20 * np.log10(k))
        loss.append(-gain)
    return (1 - sea) * loss[0] + sea * loss[1]


def sphere(d, h, wavelength, sea):
    ghz = 0.2998 / wavelength
    if d >= np.sqrt(2 * RADIUS * h).sum():
        return first_term(d, h, ghz, RADIUS, sea)
    c, m = (h[0] - h[1]) / h.sum(), d * d / (4 * RADIUS * h.sum())
    b = 2 * np.sqrt((m + 1) / (3 * m)) * np.cos(np.pi / 3 + np.arccos(1.5 * c * np.sqrt(3 * m / (m + 1) ** 3)) / 3)
    parts = d * np.array([1 + b, 1 - b]) / 2
    share = ((h - parts**2 / (2 * RADIUS)) @ parts[::-1] / d) / (0.552 * np.sqrt(parts.prod() * wavelength / d))
    return max(0, 1 - share) * max(0, first_term(d, h, ghz, d * d / (2 * np.sqrt(h).sum() ** 2), sea))


def median_loss(x, z, masts, hertz, sea=0.0):
    d, wavelength, ends = x[-1], 299792458 / hertz, z[[0, -1]] + masts
    smooth = np.polyval(np.polyfit(x, z, 1), [0, d])
    over = (z - (ends[0] * (d - x) + ends[1] * x) / d)[1:-1]
    if over.max() > 0:
        slopes = np.array([np.max(over / x[1:-1]), np.max(over / (d - x[1:-1]))])
        smooth -= over.max() * slopes / slopes.sum()
    heights = ends - np.minimum(smooth, z[[0, -1]])
    missed = sphere(d, heights, wavelength, sea) - bullington(x, 0 * z, heights, wavelength)
    diffraction = 20 * np.log10(4 * np.pi * d / wavelength) + bullington(x, z, ends, wavelength) + max(missed, 0)
    ghz, angle = hertz / 1e9, max(0, sum(horizons(x, z, ends)[2:]))
    scatter = (
        190.1 + 25 * np.log10(ghz) - 2.5 * np.log10(ghz / 2) ** 2 + 20 * np.log10(d / 1e3) + 573 * angle - 0.15 * 325
    )
    return -5 * np.log10(10 ** (-0.2 * scatter) + 10 ** (-0.2 * diffraction))
