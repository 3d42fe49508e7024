"""Small places for the checks, and ways to ask the tools about them."""

import csv
import json
import subprocess
from pathlib import Path

import numpy as np

LIGHT = 299792458.0
LATITUDE, LONGITUDE = 47.3, 8.5
NORTH, EAST = 111177.0, 75623.0  # metres in a degree there
BOX = "--bbox 8.497,47.298,8.503,47.302"
SIDES = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]


def run(command):
    return subprocess.run(["bash", "-o", "pipefail", "-c", command], capture_output=True, text=True)


def shell(command):
    done = run(command)
    assert done.returncode == 0, f"{command}: {done.stderr}"
    return done.stdout


def said(command):
    done = run(f"({command}) >/dev/null")
    assert done.returncode == 0, f"{command}: {done.stderr}"
    return done.stderr


def refused(text, command):
    done = run(f"({command}) >/dev/null")
    assert done.returncode in (1, 2) and text in done.stderr, f"{command} gave {done.returncode}: {done.stderr}"


def rows(command):
    return list(csv.DictReader(shell(command).splitlines()))


def column(table, name):
    return np.array([float(row[name] or "nan") for row in table])


def losses(scene, options=""):
    loss = column(rows(f"scenegen -q {scene} | pathcir -q {options} --summary -"), "path_loss_db")
    return np.where(np.isnan(loss), np.inf, loss)


def near(value, expected, tolerance):
    error = abs(np.asarray(value) - expected)
    assert error.size and np.all(error <= tolerance), f"off by up to {error.max()}, not {tolerance}"


def friis(metres, hertz):
    return 20 * np.log10(4 * np.pi * np.asarray(metres) * hertz / LIGHT)


def box(name, low, high, material="concrete"):
    """A closed box, as part of an OBJ file."""
    corners = [(x, y, z) for x in (low[0], high[0]) for y in (low[1], high[1]) for z in (low[2], high[2])]
    lines = [f"o {name}", f"usemtl {material}", *(f"v {x} {y} {z}" for x, y, z in corners)]
    return "\n".join(lines + ["f " + " ".join(str(k - 8) for k in side) for side in SIDES]) + "\n"


def ground(height, xs, ys, material="medium_dry_ground"):
    """The surface z = height(x, y) over a grid, as part of an OBJ file."""
    lines = ["o ground", f"usemtl {material}", *(f"v {x} {y} {height(x, y)}" for y in ys for x in xs)]
    width = len(xs)
    for first in (width * (row - len(ys)) + step for row in range(len(ys) - 1) for step in range(width - 1)):
        lines += [f"f {first} {first + 1} {first + width + 1}", f"f {first} {first + width + 1} {first + width}"]
    return "\n".join(lines) + "\n"


def write(name, *parts):
    Path(name).write_text("".join(parts))
    return name


def degrees(x, y):
    return round(LONGITUDE + x / EAST, 7), round(LATITUDE + y / NORTH, 7)


def outline(west, south, east, north):
    return [degrees(west, south), degrees(east, south), degrees(east, north), degrees(west, north)]


def osm(name, features):
    """Each feature is its bounds in metres, and its tags."""
    nodes, ways = [], []
    for number, (bounds, tags) in enumerate(features, 1):
        nodes += [f'<node id="{4 * number + k}" lon="{x}" lat="{y}"/>' for k, (x, y) in enumerate(outline(*bounds))]
        members = "".join(f'<nd ref="{4 * number + k % 4}"/>' for k in range(5))
        labels = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items())
        ways.append(f'<way id="{number}">{members}{labels}</way>')
    return write(name, "\n".join(['<?xml version="1.0"?>', '<osm version="0.6">', *nodes, *ways, "</osm>\n"]))


def geojson(name, features):
    shapes = [{"type": "Polygon", "coordinates": [(outline(*bounds) * 2)[:5]]} for bounds, _ in features]
    listed = [
        {"type": "Feature", "properties": tags, "geometry": shape}
        for shape, (_, tags) in zip(shapes, features, strict=True)
    ]
    return write(name, json.dumps({"type": "FeatureCollection", "features": listed}))


def houses(seed=0):
    """Blocks of 24 m, with streets between."""
    random = np.random.default_rng(seed)
    corners = [(x, y) for x in range(-112, 100, 40) for y in range(-112, 100, 40)]
    return [((x, y, x + 24, y + 24), {"building": "yes", "height": int(random.integers(8, 25))}) for x, y in corners]


def raster(name, height, west=8.495, columns=41, void=None):
    """An ESRI grid in degrees, of z = height(x, y)."""
    step, south, count = 0.00025, 47.297, 25
    xs = (west + step * (np.arange(columns) + 0.5) - LONGITUDE) * EAST
    ys = (south + step * (np.arange(count)[::-1] + 0.5) - LATITUDE) * NORTH
    heights = height(*np.meshgrid(xs, ys))
    if void:
        heights[void] = -9999
    head = f"ncols {columns}\nnrows {count}\nxllcorner {west}\nyllcorner {south}\ncellsize {step}\nNODATA_value -9999"
    np.savetxt("grid.asc", heights, "%.3f", header=head, comments="")
    shell(f"gdal_translate -q -a_srs EPSG:4326 grid.asc {name}")
    return name


def hill(x, y):
    return 400 + 40 * np.exp(-((x - 30) ** 2 + y**2) / 100**2)


def hill_town(seed=0):
    wood = ((100, -100, 160, 40), {"landuse": "forest"})
    return f"{osm('town.osm', [*houses(seed), wood])} {raster('hill.tif', hill)} {BOX}"
