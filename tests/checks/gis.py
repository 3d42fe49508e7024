"""A planner's files in, and maps for their own programs out. Usage: gis.py CASE."""

import http.server
import json
import re
import sys
import threading
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
from towns import BOX, column, geojson, hill, hill_town, houses, near, osm, raster, refused, rows, run, shell, write

ODD_NAME = """</script><img src=x onerror=document.title='run'>&"]]>"""
SITES = "name,lat,lon,height,azimuth,antenna,frequency_mhz,power_dbm\n"


def scene_of(files):
    records = map(json.loads, shell(f"scenegen -q {files} --tx 0,0,900 --rx 1,1,900 | rfcat").splitlines())
    return next(record for record in records if record["type"] == "scene")


def objects_of(files):
    return rows(f"scenegen -q {files} --tx 0,0,900 --rx 1,1,900 | rfcat --objects")


def packed_maps():
    osm("town.osm", [*houses(), ((100, 0, 160, 40), {"natural": "wood"})])
    shell("osmium cat town.osm -o town.osm.pbf && gzip -k town.osm && osmium cat town.osm -o town.osm.bz2")
    plain = scene_of(f"town.osm {BOX}")
    for name in ("town.osm.pbf", "town.osm.gz", "town.osm.bz2"):
        packed = scene_of(f"{name} {BOX}")
        assert all(packed[key] == plain[key] for key in ("vertex", "triangle")), name
        roles = [row["role"] for row in objects_of(f"{name} {BOX}")]
        assert (roles.count("building"), roles.count("vegetation")) == (36, 1), roles
    assert len(objects_of("town.osm.pbf --bbox 8.4999,47.2999,8.5005,47.3004")) < 10


def footprints():
    geojson("town.geojson", houses())
    shell("ogr2ogr -t_srs EPSG:2056 town.gpkg town.geojson && ogr2ogr -t_srs EPSG:32632 town.shp town.geojson")

    def corners(name):
        found = [row for row in objects_of(f"{name} {BOX}") if row["role"] == "building"]
        return np.array([column(found, key) for key in ("low_x", "low_y", "high_x", "high_y", "high_z")])

    near(corners("town.gpkg"), corners("town.geojson"), 0.05)
    near(corners("town.shp"), corners("town.geojson"), 0.05)


def terrain():
    def check(files, tolerance):
        cells = rows(f"scenegen -q {files} {BOX} --grid 20 --terrain-error 0.5 | rfcat --links")
        near(column(cells, "rx_z") - 1.5, hill(column(cells, "rx_x"), column(cells, "rx_y")), tolerance)

    check(raster("hill.tif", hill), 1.2)
    shell("gdalwarp -q -t_srs EPSG:32632 -tr 8 8 -r cubic hill.tif utm.tif")
    check("utm.tif", 1.2)
    check(f"{raster('west.tif', hill, columns=20)} {raster('east.tif', hill, 8.5, 21, void=(12, 6))}", 2)
    assert len(scene_of(f"{raster('flat.tif', lambda x, y: 0 * x + 7)} {BOX}")["triangle"]) < 50
    for house in (row for row in objects_of(hill_town()) if row["role"] == "building"):
        x, y = np.meshgrid(*([float(house[f"{end}_{axis}"]) for end in ("low", "high")] for axis in "xy"))
        assert float(house["low_z"]) < hill(x, y).min() + 1.5 and float(house["high_z"]) > hill(x, y).min() + 6, house


def bad_files():
    hill_town()
    shell("osmium cat town.osm -o town.osm.pbf && gzip -k town.osm")
    for name in ("town.osm.pbf", "town.osm.gz", "hill.tif"):
        whole = Path(name).read_bytes()
        Path(f"cut-{name}").write_bytes(whole[: len(whole) * 2 // 3])
        refused(f"cut-{name}", f"scenegen cut-{name} {BOX}")
    damaged = bytearray(Path("town.osm.pbf").read_bytes())
    damaged[-200:-180] = bytes(20)
    Path("damaged.osm.pbf").write_bytes(damaged)
    refused("damaged.osm.pbf", "scenegen damaged.osm.pbf")
    refused("cover", f"scenegen town.osm {raster('far.tif', hill, 9.1)} {BOX}")
    refused("cover", f"scenegen town.osm {raster('half.tif', hill, columns=20)} {BOX}")
    for files in ("town.osm.pbf", "hill.tif"):
        refused("swapped", f"scenegen {files} --bbox 47.298,8.497,47.302,8.503")


def no_network():
    asked = []

    class Server(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *_):
            asked.append(self.path)

    raster("hill.tif", hill)
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Server)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    address = f"http://127.0.0.1:{server.server_port}/hill.tif"
    shell(f"gdalbuildvrt -q local.vrt hill.tif && scenegen -q local.vrt {BOX} >/dev/null")
    local = Path("local.vrt").read_text().replace('relativeToVRT="1"', 'relativeToVRT="0"')
    write("remote.vrt", local.replace("hill.tif", address))
    run("no_proxy=127.0.0.1 gdalinfo -checksum remote.vrt")
    assert asked, "GDAL itself does not reach the server, so this would prove nothing"
    asked.clear()
    for source in (
        address,
        f"/vsicurl/{address}",
        f"/vsizip//vsicurl/{address}.zip/a.tif",
        f"WMS:{address}",
        "remote.vrt",
    ):
        write("outer.vrt", local.replace("hill.tif", source))
        refused("outer.vrt", f"no_proxy=127.0.0.1 scenegen outer.vrt {BOX}")
        assert not asked, source


def draw_network(outputs):
    quoted = '"' + ODD_NAME.replace('"', '""') + '"'
    write("sites.csv", SITES, f"{quoted},47.3,8.5,30,0,tr38901,2100,40\n", "Süd,47.3,8.5,30,180,tr38901,2100,40\n")
    return shell(f"scenegen -q {hill_town()} --sites sites.csv --grid 15 | covmap --preset outdoor {outputs}")


def geotiff():
    draw_network("-o map.csv -o map.tif --show power")
    cells = rows("cat map.csv")
    for east, north in ((0, 0), (6e-5, 4e-5), (-6e-5, -4e-5)):  # a third of a cell
        places = zip(column(cells, "longitude") + east, column(cells, "latitude") + north, strict=True)
        write("places.txt", *(f"{x} {y}\n" for x, y in places))
        found = np.array(shell("gdallocationinfo -valonly -b 1 -wgs84 map.tif <places.txt").split(), float)
        near(found, np.nan_to_num(column(cells, "power_dbm"), nan=-9999), 1e-3)


def kmz_and_tables():
    summary = draw_network("-o map.kmz -o map.csv --summary sites-out.csv --power-threshold -60")
    cells, space = rows("cat map.csv"), {"": "http://www.opengis.net/kml/2.2"}
    with zipfile.ZipFile("map.kmz") as archive:
        kml = ElementTree.fromstring(archive.read("doc.kml"))
        pictures = [link.text for link in kml.findall(".//GroundOverlay/Icon/href", space)]
        assert pictures and all(archive.read(name).startswith(b"\x89PNG") for name in pictures)
    assert {ODD_NAME, "Süd"} <= {name.text for name in kml.findall(".//Placemark/name", space)}
    served = rows("cat sites-out.csv")
    assert [row["name"] for row in served] == [ODD_NAME, "Süd"]
    near(column(served, "area_m2"), np.bincount(column(cells, "server").astype(int)) * 15**2, 0.01)
    line = next(line for line in summary.splitlines() if "-60" in line and "%" in line)
    strong, indoors = column(cells, "power_dbm") > -60, column(cells, "indoors") > 0
    near(
        np.array(re.findall(r"([\d.]+) %", line), float)[-2:], [100 * strong[indoors == k].mean() for k in (0, 1)], 0.06
    )


def web_page():
    draw_network("-o map.html")
    page = Path("map.html").read_text()
    assert not re.search(r"<(script|link|img)[^>]*(src|href)=.?http", page)
    actions = """<script>setTimeout(() => {
        const map = document.querySelector(".leaflet-container"), at = map.getBoundingClientRect(), seen = [];
        const menu = document.getElementById("panel");
        for (const choice of menu.options) {
            choice.selected = true;
            menu.dispatchEvent(new Event("input"));
            seen.push([...document.querySelectorAll("canvas.leaflet-tile")].map((tile) => tile.toDataURL()).join());
        }
        const pointer = {clientX: at.width / 2, clientY: at.height / 2 + 60, bubbles: true};
        map.dispatchEvent(new MouseEvent("mousemove", pointer));
        document.body.dataset.seen = new Set(seen).size;
    }, 300)</script>"""
    write("driven.html", page.replace("</body>", actions + "</body>"))
    browser = "chromium --headless --no-sandbox --disable-gpu --user-data-dir=profile --window-size=900,700"
    offline = "--disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND'"
    shown = shell(f"{browser} {offline} --virtual-time-budget=3000 --dump-dom file://$PWD/driven.html")
    text = re.sub(r"<script.*?</script>", "", shown, flags=re.DOTALL)
    assert int(re.search(r'data-seen="(\d+)"', text)[1]) >= 4
    assert "<title>run" not in text and '<img src="x"' not in text and "&lt;img src=x" in text
    assert re.search(r"dBm\)?: -\d+\.\d", text), "no value under the pointer"


globals()[sys.argv[1]]()
