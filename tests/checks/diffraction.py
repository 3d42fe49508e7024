"""Diffracted fields against physics that shares no code with them."""

import csv
import io
import subprocess
import sys
from itertools import pairwise

import numpy as np

LIGHT = 299792458.0


def prism(outline, material, size=5000, closed=True):
    """Upright walls along an outline, so tall that only their upright edges matter. Each has its material."""
    lines = [f"v {x} {y} {z}" for x, y in outline for z in (-size, size)]
    for i in range(len(outline) - (not closed)):
        a, b = 2 * i + 1, 2 * ((i + 1) % len(outline)) + 1
        lines += [f"usemtl {material[i % len(material)]}", f"f {a} {b} {b + 1} {a + 1}"]
    with open("prism.obj", "w") as out:
        print("\n".join(lines), file=out)


def paths(tx, receivers, search, antennas=""):
    with open("links.csv", "w") as out:
        print("tx_x,tx_y,tx_z,rx_x,rx_y,rx_z", file=out)
        for rx in receivers:
            print(",".join(f"{v:.12f}" for v in (*tx, *rx)), file=out)
    command = f"scenegen -q prism.obj --links links.csv | pathcir -q --baseband {search} {antennas}"
    text = subprocess.run(["bash", "-o", "pipefail", "-c", command], check=True, capture_output=True, text=True).stdout
    found = [[] for _ in receivers]
    for row in csv.DictReader(io.StringIO(text)):
        if float(row["length_m"]) < 2000:
            found[int(row["link"])].append((row["kinds"], complex(float(row["gain_re"]), float(row["gain_im"]))))
    return found


def total(link):
    return sum(gain for _, gain in link)


def continuity():
    """Walks around a lossy block, closes in on each place where a path appears, and compares both sides."""
    rng = np.random.default_rng(int(sys.argv[2]))
    steps = 0
    for trial in range(6):
        corners = np.array([(0, 0), (6, 0), (6, 4), (0, 4)]) + rng.uniform(-0.8, 0.8, (4, 2))
        prism(corners[: 4 - trial % 2], ["concrete", "brick", "glass", "metal"][trial % 4 :])
        tx = (*rng.uniform((-15, -15), (-5, -5)), rng.uniform(-4, 4))
        search = "--order 0-2 --diffractions 2 --freq 2GHz"
        antennas = f"--tx-polarization {rng.uniform(0, 180)} --rx-polarization {rng.uniform(0, 180)}"

        def at(angles, tx=tx, search=search, antennas=antennas):
            return paths(tx, [(3 + 11 * np.cos(a), 2 + 11 * np.sin(a), 1) for a in angles], search, antennas)

        def kinds(link):
            return sorted(letters for letters, _ in link)

        angles = np.linspace(0, 2 * np.pi, 361)
        links = at(angles)
        changes = [i for i in range(360) if kinds(links[i]) != kinds(links[i + 1])]
        low, high = angles[changes], angles[np.add(changes, 1)]
        for _ in range(10):
            middle = (low + high) / 2
            same = np.array([kinds(link) == kinds(links[i]) for link, i in zip(at(middle), changes, strict=True)])
            low, high = np.where(same, middle, low), np.where(same, high, middle)
        for angle, before, after in zip(low, at(low - 2e-6), at(high + 2e-6), strict=True):
            scale = max(abs(gain) for _, gain in before + after)
            step = abs(total(before) - total(after)) / scale
            assert step < 0.06, f"trial {trial}, at {angle}: a step of {step:.3f} from {before} to {after}"
            steps += 1
    assert steps > 30, f"only {steps} boundaries were crossed"


def hankel(order, x):
    """H of the second kind, as the integral of exp(-j x cosh t) along a path on which it decays."""
    nodes, weights = np.polynomial.legendre.leggauss(48)
    reach = 5.5
    u = reach * ((nodes + 1) / 2) ** 2
    du = reach * (nodes + 1) / 2 * weights
    body = np.exp(-(u**2)) * u ** (2 * order) * (1 - 1j * u**2 / (2 * x[..., None])) ** (order - 0.5)
    front = np.sqrt(2 / (np.pi * x)) * np.exp(-1j * (x - order * np.pi / 2 - np.pi / 4))
    return front * 2 * np.sum(body * du, axis=-1) / (np.sqrt(np.pi) / (1 + order))


def moment_method(corners, source, points, k, soft):
    """The field of a line source by a conducting cylinder, over that of free space: pulses and point matching."""
    ends = [*corners, corners[0]]
    nodes = np.concatenate(
        [
            a + (b - a) * (1 - np.cos(np.linspace(0, np.pi, int(abs(b - a) * k * 3), endpoint=False))) / 2
            for a, b in pairwise(ends)
        ]
    )
    side = np.roll(nodes, -1) - nodes
    middle, width, normal = nodes + side / 2, abs(side), -1j * side / abs(side)
    inner = np.random.default_rng(0).dirichlet(np.full(len(corners), 4), 36) @ corners
    matched = np.concatenate([middle, inner])  # the inner points rule out the cavity's own modes
    grid = np.geomspace(1e-5, 400, 6000)
    tables = [hankel(order, grid) * np.exp(1j * grid) for order in (0, 1)]

    def wave(order, x):
        x = np.maximum(x, grid[0])
        return np.interp(x, grid, tables[order]) * np.exp(-1j * x)

    def radiate(to):
        field = 0
        for node, weight in zip(*np.polynomial.legendre.leggauss(6), strict=True):
            way = to[:, None] - (middle + side * node / 2)
            slope = 0.25j * k * wave(1, k * abs(way)) * (way * normal.conj()).real / abs(way)
            field = field + weight / 2 * width * (wave(0, k * abs(way)) if soft else slope)
        return field

    matrix = radiate(matched)
    own = 1 - 2j / np.pi * np.log(1.781072 * k * width / (4 * np.e))
    matrix[np.arange(len(middle)), np.arange(len(middle))] = width * own if soft else 0.5
    current = np.linalg.lstsq(matrix, -wave(0, k * abs(matched - source)), rcond=None)[0]
    direct = wave(0, k * abs(points - source))
    return (direct + radiate(points) @ current) / direct


def behind_block(thickness, source, points, tolerance):
    """A metal block 2.4 m wide at 1 GHz, against the moment method."""
    frequency = 1e9
    k = 2 * np.pi * frequency / LIGHT
    corners = np.array([0 - 1.2j, thickness - 1.2j, thickness + 1.2j, 0 + 1.2j])
    prism([(c.real, c.imag) for c in corners], ["metal"])
    for polarisation in "VH":
        exact = abs(moment_method(corners, source, points, k, polarisation == "V")) ** 2
        antennas = f"--tx-polarization {polarisation} --rx-polarization {polarisation}"
        search = f"--order 0-2 --diffractions 2 --freq {frequency}"
        links = paths((source.real, source.imag, 0), [(p.real, p.imag, 0) for p in points], search, antennas)
        assert all(letters == "DD" for link in links for letters, _ in link)
        # Each path spreads once more in three dimensions than in two.
        spread = np.sqrt((abs(source - corners[3]) + thickness + abs(points - corners[2])) / abs(points - source))
        ours = abs(np.array([total(link) for link in links]) * 2 * k * abs(points - source) * spread) ** 2
        strong = exact > exact.max() / 5  # between the nulls of the two ways round
        error = 10 * np.log10(ours / exact)[strong]
        print(thickness, polarisation, "worst", abs(error).max().round(2), "dB at", strong.sum(), "points")
        assert strong.sum() > 10 and abs(error).max() < tolerance, error


def thick_block():
    behind_block(1.2, -3 + 0.3j, 3.5 + 1j * np.linspace(-1, 1, 41), 0.6)


def walls():
    """Each edge lies in the other's transition zone. The thinnest wall's edges are partly taken as one."""
    for thickness, tolerance in ((0.05, 1), (0.1, 0.5), (0.2, 0.3), (0.4, 0.3), (0.8, 0.3)):
        behind_block(thickness, -8 + 0.1j, 8 + 1j * np.linspace(-1, 1, 41), tolerance)


def past_two_screens(legs, depths, sense, k):
    """Fresnel's integral over both openings, along paths on which it decays, over the field of free space.

    Each edge stands `depth` into the straight ray. `sense` is -1 if they do so from opposite sides.
    """
    form = k / 2 * np.array([[1 / legs[0] + 1 / legs[1], -sense / legs[1]], [0, 1 / legs[1] + 1 / legs[2]]])
    form[1, 0] = form[0, 1]
    nodes, weights = np.polynomial.legendre.leggauss(400)
    reach = 6 / np.sqrt(np.linalg.eigvalsh(form)[0]) * np.exp(-0.25j * np.pi)
    share = (nodes + 1) / 2
    u, v = depths[0] + reach * share[:, None] ** 2, depths[1] + reach * share**2
    wave = np.exp(-1j * (form[0, 0] * u**2 + 2 * form[0, 1] * u * v + form[1, 1] * v**2))
    steps = reach * share * weights
    return abs(steps @ wave @ steps) * np.sqrt(np.linalg.det(form)) / np.pi


def two_screens():
    """Two knife edges at small angles, with and without a mirror between them, against Fresnel."""
    frequency, legs = 28e9, (300, 40, 200)
    k = 2 * np.pi * frequency / LIGHT
    for sense, depths in ((1, (0.02, 0.02)), (1, (1, 1)), (1, (3, 3.2)), (-1, (0.02, 0.02)), (-1, (0.2, 0.1))):
        expected = past_two_screens(legs, depths, sense, k)
        for mirrored in (False, True):

            def folded(x, y, mirrored=mirrored):
                """The mirror crosses the middle leg at 45 degrees."""
                return (y + 20, x - 20) if mirrored and x > 20 else (x, y)

            screens = [((0, depths[0]), (0, -15)), ((40, sense * depths[1]), (40, -sense * 15))]
            strips = [[folded(*end) for end in screen] for screen in screens] + [[(10, -10), (30, 10)]] * mirrored
            with open("prism.obj", "w") as out:
                for strip in strips:
                    out.writelines(f"v {x} {y} {z}\n" for x, y in strip for z in (-5000, 5000))
                    out.write("usemtl metal\nf -4 -2 -1 -3\n")
            search = f"--order 0-3 --diffractions 2 --freq {frequency}"
            (link,) = paths((-legs[0], 0, 0), [(*folded(legs[1] + legs[2], 0), 0)], search, "")
            gain = max(abs(gain) for letters, gain in link if letters == ("DRD" if mirrored else "DD"))
            error = 20 * np.log10(gain * 2 * k * sum(legs) / expected)
            print(sense, depths, mirrored, round(error, 2), "dB")
            assert abs(error) < 0.3, (sense, depths, mirrored, error)


def knife_edge():
    """One screen under --rooftop, against Fresnel's integral."""
    with open("prism.obj", "w") as out:
        print("v 0 -900 0\nv 0 900 0\nv 0 900 20\nv 0 -900 20\nf 1 2 3 4", file=out)
    heights = np.linspace(1, 24, 12)
    links = paths((-300, 0, 10), [(200, 0, z) for z in heights], "--order 0 --rooftop --freq 2GHz")
    wavelength = LIGHT / 2e9
    for z, link in zip(heights, links, strict=True):
        v = (20 - (0.4 * 10 + 0.6 * z)) * np.sqrt(2 / wavelength * (1 / 300 + 1 / 200))
        t = (np.arange(4000) + 0.5) / 4000 * v
        passed = abs((1 - 1j) / 2 - np.exp(-0.5j * np.pi * t**2).sum() * v / 4000) / np.sqrt(2)
        error = 20 * np.log10(abs(total(link)) * 4 * np.pi * 500 / wavelength / passed)
        assert [letters for letters, _ in link] == ["K"] and abs(error) < 0.3, (z, link, error)


globals()[sys.argv[1]]()
