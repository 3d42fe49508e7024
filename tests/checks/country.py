"""Open country, woods, surface models and the reference of --trust. Usage: country.py CASE."""

import sys
from pathlib import Path

import numpy as np
from towns import BOX, LATITUDE, LONGITUDE, box, column, friis, geojson, ground, losses, near, rows, said, shell, write

sys.path.append(str(Path(__file__).parents[1] / "oracles"))
from p1812 import knife_edge, median_loss


def rolling():
    """A pit lies beside each profile, and must not matter."""
    import rayflow

    random, errors = np.random.default_rng(1812), []
    for case in range(60):
        length, hertz = random.uniform(2e3, 120e3), random.choice([1e8, 6e8, 2e9])
        x = np.linspace(0, length, 301)
        waves = sum(np.sin(2 * np.pi * x / random.uniform(0.05, 0.6) / length + random.uniform(0, 7)) for _ in range(4))
        z = random.choice([0, 3, 20]) * waves + (
            800 if case % 3 == 0 else random.uniform(-0.004, 0.004) * (x - length / 2)
        )
        wet = (z <= 0) & (case % 3 == 2)
        z, masts = np.where(wet, 0, z), random.choice([2, 10, 30, 80], 2)
        vertices = [(a, b, h - 200 * (b > 500)) for a, h in zip(x, z, strict=True) for b in (-400, 400, 900)]
        corners = [3 * i + k for i in range(300) for k in (0, 1)]
        triangles = [face for c in corners for face in ((c, c + 3, c + 4), (c, c + 4, c + 1))]
        materials = ["sea" if wet[face[0] // 3] else "medium_dry_ground" for face in triangles]
        scene = rayflow.from_arrays(
            vertices,
            triangles,
            materials,
            origin=(48, 11),
            role={"*": "ground"},
            material={"sea": (80, 5)} if wet[:-1].any() else None,
        )
        ends = [(1e-3, 0, z[0] + masts[0]), (length - 1e-3, 0, z[-1] + masts[1])]
        loss = scene.paths(ends, ends[::-1], paired=True, order=0, rooftop=True, terrain=True, freq=hertz).path_loss_db
        errors.append(loss - median_loss(x, z, masts, hertz, wet.mean()))
    near(np.mean(errors), 0, 0.2)
    near(errors, 0, 1)


def level():
    plain = write("plain.obj", ground(lambda x, y: 0, (-4e4, 4e4), (-900, 900)))
    link, x = f"{plain} --up z --tx=-1000,7,30 --rx 1000,7,1.5", np.linspace(0, 2000, 201)
    for place in ("", "--origin 48,11"):
        near(
            losses(f"{link} {place}", "--preset outdoor --freq 100MHz --no-scatter"),
            median_loss(x, 0 * x, np.array([30, 1.5]), 1e8),
            0.3,
        )
    assert "curve" in said(f"scenegen {link} | pathcir --preset outdoor --freq 2GHz")


def canopy():
    scene = write(
        "wood.obj", ground(lambda x, y: 0, (-90, 3200), (-500, 500)), box("wood", (2600, -400, 0), (3000, 400, 18))
    )
    heights = np.arange(8, 26, 0.25)
    write("up.csv", "x,y,z\n", *(f"3050,7,{z}\n" for z in heights))
    links = f"{scene} --up z --role wood=vegetation --tx 0,7,20 --links up.csv"
    excess = losses(links, "--order 0 --vegetation --freq 1.6GHz") - friis(3050, 1.6e9)
    v = (18 - (heights + (20 - heights) * 50 / 3050)) * np.sqrt(2 * 3050 / (0.1874 * 3000 * 50))
    over = 10 ** (-np.vectorize(knife_edge)(v) / 10)
    near(excess[v > 0], -10 * np.log10(over + (1 - over) * 10**-3.04)[v > 0], 0.6)
    assert abs(np.diff(excess)).max() < 1.5 and excess[-1] < 0.01


def trust():
    plain = write("plain.obj", ground(lambda x, y: 100, (-4500, 4500), (-90, 90)))

    def loss(distance, height, share):
        link = f"{plain} --up z --tx=-{distance / 2},0,160 --rx {distance / 2},0,{100 + height}"
        return losses(link, f"--order 0 --freq 3.5GHz --trust {share}")

    near(loss(1000, 11.5, 0), 13.54 + 39.08 * np.log10(np.hypot(1000, 48.5)) + 20 * np.log10(3.5) - 6, 0.01)
    near(loss(1000, 50, 0), friis(1000, 3.5e9), 0.01)
    near(loss(12000, 1.5, 0.4), friis(12000, 3.5e9), 0.01)


def surface():
    def save(name, height):
        x, y = np.meshgrid(np.arange(-299.5, 300), np.arange(299.5, -300, -1))
        np.savetxt(
            "grid.asc",
            height(x, y),
            "%.2f",
            header="ncols 600\nnrows 600\nxllcorner -300\nyllcorner -300\ncellsize 1",
            comments="",
        )
        shell(
            f"gdal_translate -q -a_srs '+proj=tmerc +lat_0={LATITUDE} +lon_0={LONGITUDE} +datum=WGS84' grid.asc {name}"
        )
        return name

    def land(x, y):
        return 400 + x / 50

    def things(x, y):
        return 23 * ((abs(x - 10) < 10) & (abs(y - 10) < 10)) + 14 * ((abs(x + 60) < 15) & (abs(y) < 30))

    town = geojson("town.geojson", [((0, 0, 20, 20), {"building": "yes"}), ((50, 50, 60, 60), {"height": 7})])
    terrain, tops = save("land.tif", land), save("tops.tif", lambda x, y: land(x, y) + things(x, y))
    raised = save("raised.tif", lambda x, y: land(x, y) + things(x, y) + 47)
    for files in (
        f"{terrain} --surface {tops}",
        f"--surface {tops}",
        f"{terrain} --surface {raised}",
        f"{terrain} --surface {save('over.tif', things)}",
    ):
        scene = f"{town} {files} {BOX.replace('47.298', '47.299').replace('47.302', '47.301')}"
        found = [list(row.values()) for row in rows(f"scenegen -q {scene} --grid 99 | rfcat --objects")]
        near([float(row[7]) for row in found if row[1] == "building"], [423.2, 408], 0.4)
        trees = [[float(value) for value in row[2:8]] for row in found if row[1] == "vegetation"]
        near(trees, [[-75, -30, 399, -45, 30, 413]], 2.5)


def outdoors():
    scene = write("house.obj", ground(lambda x, y: x / 10, (-90, 90), (-90, 90)), box("house", (0, 0, -1), (20, 10, 9)))
    write("drive.csv", "x,y,z\n1,5,1.5\n10,9,1.5\n40,5,1.5\n")
    found = rows(
        f"scenegen -q {scene} --tx 50,50,30 --links drive.csv --rx-above ground --outdoors | "
        "pathcir -q --order 0 --summary -"
    )
    near([column(found, f"rx_{axis}") for axis in "xyz"], [[-0.55, 10, 40], [5, 10.55, 5], [1.445, 2.5, 5.5]], 0.02)
    shell(f"scenegen -q {scene} --tx 50,5,9 --rx=-30,5,0 | pathcir --preset outdoor --freq 2GHz --profile side.png")
    assert Path("side.png").read_bytes().startswith(b"\x89PNG")


globals()[sys.argv[1]]()
