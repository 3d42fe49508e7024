"""National rasters, registers of buildings and operators' tables. Usage: registers.py CASE."""

import json
import sys
from pathlib import Path

import numpy as np
from towns import (
    BOX,
    LATITUDE,
    LIGHT,
    LONGITUDE,
    box,
    column,
    degrees,
    friis,
    geojson,
    ground,
    houses,
    losses,
    near,
    osm,
    raster,
    refused,
    rows,
    said,
    shell,
    write,
)

EMPTY = write("empty.xml", "<scene/>")
FOOT = 0.3048


def heights(scene, role="building"):
    found = [row for row in rows(f"scenegen -q {scene} --grid 5000 | rfcat --objects") if row["role"] == role]
    return [(float(list(row.values())[4]), float(list(row.values())[7])) for row in found]


def level(name, value, system, options=""):
    corner = {"EPSG:2236": (600000, 700000), "EPSG:3413": (2000000, -980000), "EPSG:25832": (356000, 5645000)}[system]
    head = "ncols 20\nnrows 20\nxllcorner {}\nyllcorner {}\ncellsize 30".format(*corner)
    np.savetxt("level.asc", np.broadcast_to(value, (20, 20)), "%g", header=head, comments="")
    shell(f"gdal_translate -q -a_srs {system} {options} level.asc {name}")
    return name


def rasters():
    feet = level("feet.tif", 500, "EPSG:2236")
    near(heights(feet, "ground"), 500 * FOOT, 0.01)
    assert "feet" in said(f"scenegen {feet} --grid 99")
    near(heights(f"{feet} --terrain-unit cm", "ground"), 5, 0.01)
    shell(f"gdal_translate -q -a_srs EPSG:25832+6360 {level('plain.tif', 500, 'EPSG:25832')} stated.tif")
    shell("gdalbuildvrt -q mosaic.vrt stated.tif; mkdir dem; cp plain.tif dem; python3 -m zipfile -c tile.zip dem")
    near(heights("mosaic.vrt", "ground"), 500 * FOOT, 0.01)
    shell("gdal_translate -q -of XYZ plain.tif grid.xyz; gdalsrsinfo -o wkt1 --single-line EPSG:25832 >grid.prj")
    masked = level("masked.tif", np.where(np.eye(20), 0, 500), "EPSG:25832", "-a_nodata 0")
    shell(f"gdal_translate -q -a_nodata none -mask 1 --config GDAL_TIFF_INTERNAL_MASK YES {masked} mask.tif")
    for name in ("tile.zip", "grid.xyz", "mask.tif", level("polar.tif", 500, "EPSG:3413")):
        near(heights(name, "ground"), 500, 0.01)
    write("colours.txt", "500 0 99 0\n")
    shell("gdaldem color-relief -q plain.tif colours.txt picture.tif")
    refused("not a raster of heights", "scenegen picture.tif")
    coast = raster("coast.tif", lambda x, y: x / 2)
    near(heights(coast, "ground")[0][0], 0, 1e-6)
    assert "sea floor" in said(f"scenegen {coast} --grid 99")
    assert heights(f"{coast} --sea-level=-11000", "ground")[0][0] < -150
    info = shell(f"scenegen -q {coast} --grid 99 | rfcat --info")
    assert "water" in info and "medium_dry_ground" in info and "concrete" not in info, info
    refused("no.so", f"echo >no.so; RAYFLOW_GDAL=./no.so scenegen {coast}")


def buildings():
    import rayflow

    def tops(scene):
        return [top for _, top in heights(scene)]

    plot = (0, 0, 20, 20)
    own = geojson("own.geojson", [(plot, {"HAUTEUR": 34.5, "Z_MAX": 1200, "ANNEE": 1950})])
    near(tops(own), 34.5, 1e-6)
    near(tops(f"{own} --height-column z_max --height-unit cm"), 12, 1e-6)
    unknown = geojson("unknown.geojson", [(plot, {"HH": 21})])
    assert '"HH"' in said(f"scenegen {unknown} --grid 99")
    refused("no column", f"scenegen {unknown} --height-column HT")
    shell(f"ogr2ogr -t_srs '+proj=tmerc +lon_0=8.5 +lat_0=47 +units=ft' feet.gpkg {own}")
    near(tops("feet.gpkg"), 34.5 * FOOT, 1e-4)
    shell(f"ogr2ogr -t_srs EPSG:2056 swiss.geojson {own}; ogr2ogr -f GeoJSONSeq lines.geojsonl {own}")
    for name in ("swiss.geojson", "lines.geojsonl"):
        near(rayflow.load(name).to_degrees([0, 0, 0]).ravel()[:2], degrees(10, 10)[::-1], 1e-6)
    land = [((40, 0, 90, 50), {"landuse": "farmland"}), ((0, 40, 30, 90), {"type": "park"}), (plot, {"type": "house"})]
    assert tops(geojson("land.geojson", land)) == [10]
    buried = [(plot, {"height": 20}), ((40, 0, 60, 20), {"height": 9, "is_underground": True})]
    shell(f"ogr2ogr -q cut.shp {geojson('cut.geojson', buried)}")
    shell(f"ogr2ogr tags.gpkg {osm('tags.osm', [(plot, {'building': 'yes', 'height': 40})])} multipolygons")
    assert tops("cut.shp") == [20] and tops("tags.gpkg") == [40]


def packed():
    wood = ((-9000, -9000, 9000, 9000), {"landuse": "forest"})
    town = osm("town.osm", [*houses(), wood])

    def objects(name):
        return sorted(shell(f"scenegen -q {name} {BOX} --grid 99 | rfcat --objects").splitlines())

    shell(
        f"osmium cat {town} -o dense.pbf; osmium cat {town} -f pbf,pbf_dense_nodes=false,pbf_compression=none "
        "-o plain.pbf"
    )
    shell("osmium add-locations-to-ways dense.pbf -o located.pbf")
    shell(
        "osmium cat -t way dense.pbf -o w.pbf; osmium cat -t node dense.pbf -o n.pbf; osmium cat w.pbf n.pbf "
        "-o unsorted.pbf"
    )
    expected = objects(town)
    assert sum("vegetation" in row for row in expected) == 1
    for name in ("dense", "plain", "located", "unsorted"):
        assert objects(f"{name}.pbf") == expected, name


def surroundings():
    import rayflow

    ridge = raster("ridge.tif", lambda x, y: 300 + 90 * np.exp(-(((x - 900) / 120) ** 2)) + y / 20, columns=121)
    write("sites.csv", "name,lon,lat,height\nfar,{},{},20\nabroad,12,55,20\n".format(*degrees(1600, 0)))
    link, options = (
        f"--rx-geo {LATITUDE},{LONGITUDE},1.5 --rx-above ground --sites sites.csv",
        "--preset outdoor --freq 900MHz",
    )
    whole = losses(f"{ridge} {link}", options)
    assert len(whole) == 1 and whole[0] > friis(1600, 9e8) + 30
    near(losses(f"{ridge} {BOX} {link}", options), whole, 1)
    refused("--sites-within", f"scenegen {ridge} {BOX} {link} --sites-within 100")
    scene = rayflow.load(ridge, bbox=[float(word) for word in BOX.split()[1].split(",")])
    near(
        scene.paths(rx=(0, 0, 1.5), rx_above="ground", sites="sites.csv", preset="outdoor", freq=9e8).path_loss_db,
        whole,
        1,
    )
    for name, mast in (("near", "0,0,330"), ("far", "1600,0,320")):
        shell(f"scenegen -q {ridge} {BOX} --tx {mast} --grid 99 | pathmap -q {options} -o {name}.rf")
    assert len(rows("cat near.rf far.rf | covmap -q --summary -")) == 2
    assert "outside the terrain" in said("covmap near.rf --sites sites.csv -o map.csv")
    shell(f"scenegen -q {ridge} {BOX} --margin 1500 --tx 0,0,330 --grid 99 | pathmap -q {options} -o wide.rf")
    assert "outside the terrain" not in said("covmap wide.rf --sites sites.csv -o map.csv")
    shell(f"scenegen -q {ridge} {BOX} {link} -o link.rf")
    mesh = rayflow.read("link.rf", order=0).scene
    sides = np.sort(mesh.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2))
    unique, counts = np.unique(sides, axis=0, return_counts=True)
    free, plan = mesh.vertices[unique[counts == 1].ravel(), :2], mesh.vertices[:, :2]
    assert np.all((np.isclose(free, plan.min(0)) | np.isclose(free, plan.max(0))).any(1)), "the ground has a crack"
    short = write("short.obj", ground(lambda x, y: 820 + x / 50, (-130, 0), (-130, 130)))
    feet = [foot for foot, _ in heights(f"{geojson('town.geojson', houses())} {short} --origin {LATITUDE},{LONGITUDE}")]
    assert min(feet) > 817


def tables():
    def powers(table, places, options=""):
        links = f"{EMPTY} --sites {write('sites.csv', table)} " + " ".join(f"--rx={x},{y},{z}" for x, y, z in places)
        return column(
            rows(f"scenegen -q {links} | covmap -q --order 0 --freq 2GHz {options} -o -"), "power_dbm"
        ) + friis(1000, 2e9)

    def toward(azimuth, down=0):
        azimuth, down = np.radians([azimuth, down])
        return 1000 * np.array([np.sin(azimuth) * np.cos(down), np.cos(azimuth) * np.cos(down), -np.sin(down)])

    panel = "x,y,z,azimuth,power_dbm,loss_db,gain_dbi,beamwidth,vertical_beamwidth\n0,0,0,90,43,2,17,60,8\n"
    near(powers(panel, [toward(90), toward(120), toward(90, 4), toward(270)]), [58, 55, 55, 33], 0.01)
    for options in ("", "--tx-antenna dipole"):
        near(powers("x,y,z,EIRP (dBW),gain_dbi,loss_db\n0,0,0,30,11,3\n", [toward(200)], options), 60, 0.01)
    near(powers("x,y,z,ERP (W)\n0,0,0,100\n", [toward(0)]), 52.15, 0.01)
    near(powers("x,y,z,power_dbm,polarization\n0,0,0,40,+/-45\n", [toward(0)]), 37, 0.02)
    near(powers("x,y,z,power_dbm,active\n0,0,0,60,no\n0,0,0,40,\n", [toward(0)]), 40, 0.01)
    refused("yes or no", f"scenegen {EMPTY} --sites {write('bad.csv', 'x,y,z,active', chr(10), '0,0,0,maybe')}")
    cut = {"H": lambda a: -min(12 * ((a - 10) / 60) ** 2, 30), "V": lambda a: -min(12 * ((a + 6) / 10) ** 2, 20)}
    lines = [
        "REVNUM:,TIA/EIA-804-B",
        "GUNITS:,DBD/DBR",
        "MDGAIN:,14.85",
        "ELTILT:,6",
        "PATCUT:,H",
        "POLARI:,V/H",
        "0,-25",
    ]
    for name, gain in cut.items():
        lines += [f"PATCUT:,{name}", "POLARI:,V/V", "NUPOIN:,360", *(f"{a},{gain(a):.3f}," for a in range(-179, 181))]
    write("panel.adf", "\r\n".join([*lines, "ENDFIL:,EOF"]))
    near(powers("x,y,z,azimuth,power_dbm,antenna\n0,0,0,0,0,panel\n", [toward(10, 6), toward(40, 6)]), [17, 14], 0.02)
    write("cut.adf", "\n".join(lines[:-9]))
    refused("of 360 rows", f"scenegen {EMPTY} --tx 0,0,0 --rx 9,0,0 | pathcir --tx-antenna cut.adf")


def turning():
    import rayflow

    door = write("door.obj", box("door", (-0.1, -9, 0), (0.1, 9, 6), "metal"))
    write("motion.csv", "time,object,dx,dy,yaw\n0,door,0,0,0\n0.001,door,0,0,0.01\n")
    found = rows(f"scenegen -q {door} --motion motion.csv --tx 30,4,3 --rx 30,6,3 | pathcir -q --order 1 --freq 3GHz")
    rate = np.diff(column(found, "length_m"))[0] / 0.001
    near(column(found, "doppler_hz") / (-rate * 3e9 / LIGHT), 1, 0.02)
    scene, places = rayflow.load(EMPTY), [(100, 0, 0), (0, 100, 0)]
    near(scene.paths((0, 0, 0), places, freq=LIGHT, rx_velocity=[(-3, 0, 0), (0, 5, 0)]).doppler, [3, -5], 1e-6)


def bare_city():
    model = json.loads(Path(__file__).parents[1].joinpath("fixtures/house.city.json").read_text())
    model["CityObjects"] = {
        key: value for key, value in model["CityObjects"].items() if value["type"].startswith("Building")
    }
    model["CityObjects"]["twin"] = {"type": "Building", "geometry": model["CityObjects"]["wing"]["geometry"]}
    name = write("bare.city.json", json.dumps(model))
    near(heights(name, "ground"), min(foot for foot, _ in heights(name)), 1e-6)


globals()[sys.argv[1]]()
