"""The Python package's keywords, objects, data sets and safety. Usage: interface.py CASE."""

import copy
import inspect
import multiprocessing
import os
import pickle
import pydoc
import signal
import sys
import threading
import time
import warnings

import numpy as np
import package
import rayflow
from towns import LIGHT, box, column, friis, hill_town, near, rows, shell, write

TX, RX = (0, 0, 32), (20, 1, 1.5)


def raises(text, work, kind=rayflow.Error):
    package.raises(kind, text, work)


def keywords():
    scene = rayflow.load("canyon")
    for call, word in (
        (scene.paths, "subcarriers"),
        (scene.coverage, "step"),
        (scene.fit, "trust"),
        (rayflow.load, "bbox"),
    ):
        assert word in inspect.signature(call).parameters and word in pydoc.render_doc(call)
    assert "in hertz" in pydoc.render_doc(scene.paths) and "--" not in scene.coverage.__doc__
    raises("did you mean 'freq'", lambda: scene.paths(TX, RX, frq=1e9), TypeError)
    raises("order=(0, N)", lambda: scene.paths(TX, RX, max_depth=3))
    raises("give it to coverage()", lambda: scene.paths(TX, RX, step=3))
    raises("scatter takes a value", lambda: scene.paths(TX, RX, scatter=True))
    raises("tx_weights and tx_steer", lambda: scene.paths(TX, RX, tx_weights=[1], tx_steer=RX))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        coverage = scene.coverage(TX, step=20)
    assert "no radio gain" in str(caught[0].message) and caught[0].filename == __file__
    assert (
        "74 triangles" in repr(scene) and "1 link at 3.5 GHz" in repr(scene.paths(TX, RX)) and "20 m" in repr(coverage)
    )


def like_the_tools():
    town = hill_town()
    write(
        "sites.csv",
        "name,lat,lon,height,azimuth,antenna,frequency_mhz\n",
        *(f"s{a},47.3,8.5,30,{a},tr38901,900\n" for a in (0, 180)),
    )
    scene = rayflow.load("town.osm", "hill.tif", bbox=(8.497, 47.298, 8.503, 47.302), sites="sites.csv")
    coverage = pickle.loads(pickle.dumps(scene)).coverage(step=20, preset="outdoor")
    coverage.save("ours.csv", "ours.tif", summary="our-sites.csv")
    shell(
        f"scenegen -q {town} --sites sites.csv --grid 20 | "
        "covmap --preset outdoor -o theirs.csv -o theirs.tif --summary their-sites.csv"
    )
    shell("cmp ours.csv theirs.csv && cmp ours.tif theirs.tif && cmp our-sites.csv their-sites.csv")
    cells = rows("cat ours.csv")
    places = scene.to_degrees(coverage.points).reshape(-1, 3)
    near(places[:, :2], np.transpose([column(cells, "latitude"), column(cells, "longitude")]), 1e-6)
    near(scene.from_degrees(places), coverage.points.reshape(-1, 3), 1e-3)
    axes = coverage.plot(show="server")
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["s0", "s180"] and len(axes.figure.axes) == 1
    route = places[::5]
    settings = {"tx_geo": (47.3, 8.5, 470), "preset": "outdoor", "freq": 2e9}
    loss = scene.paths(rx_geo=route, **settings).path_loss_db
    write(
        "drive.csv",
        "lat,lon,z,loss_db\n",
        *("{},{},{},{}\n".format(*place, value + 7) for place, value in zip(route, loss, strict=True)),
    )
    fit = scene.fit("drive.csv", **settings)
    assert fit.error_db < 0.5 and "cross-validated" in str(fit)
    near(scene.paths(rx_geo=route, calibration=fit, **settings).path_loss_db, loss + 7, 0.5)
    assert rayflow.load("canyon").paths(TX, RX, diffractions=1, search="learned").search.tolist() == ["learned"]


def gain_table():
    empty = rayflow.from_arrays(np.zeros((0, 3)), np.zeros((0, 3)))
    table = np.zeros((19, 4))
    table[9] = [10, 4, -20, -3]
    ring = [(100, 0, 0), (0, 100, 0), (-100, 0, 0), (0, -100, 0), (100 / 2**0.5, 100 / 2**0.5, 0)]
    near(friis(100, 3.5e9) - empty.paths((0, 0, 0), ring, tx_antenna=table).path_loss_db, [10, 4, -20, -3, 7], 1e-6)
    raises("no gain", lambda: empty.paths(TX, RX, rx_antenna=table * np.nan))


def objects():
    scene = rayflow.load(
        write("road.obj", box("van", (20, -5, 0), (22, 5, 4), "metal"), box("hut", (22, 5, 0), (30, 9, 4)))
    )
    assert scene.objects["van"].bounds == ((20, -5, 0), (22, 5, 4)) and scene.objects["van"].materials == ("metal",)

    def echo(some):
        return some.paths((0, 0.5, 2), (0, -0.5, 2), order=1, freq=3e9)

    later = scene.moved({"van": (-3, 0, 0)}, velocities={"v*": (10, 0, 0)})
    near(echo(later).delay * LIGHT, np.hypot(34, 1), 1e-6)
    near(echo(scene).delay * LIGHT, np.hypot(40, 1), 1e-6)
    near(echo(later).doppler, -2 * 10 * 3e9 / LIGHT * 34 / np.hypot(34, 1), 1e-6)
    assert later.objects["hut"].bounds == scene.objects["hut"].bounds
    near(echo(scene.turned({"van": 90})).delay * LIGHT, np.hypot(32, 1), 1e-6)
    glazed = echo(scene.with_materials({"van": "glass"}))
    assert (glazed.objects[0][0], glazed.materials[0][0]) == ("van", "glass") and glazed.path_loss_db > echo(
        scene
    ).path_loss_db
    assert scene.with_materials({"van": (4, 0.1)}).objects["van"].materials == ("4,0.1",)
    assert not len(echo(scene.without("van")))
    sign = rayflow.from_arrays([(9, -3, 0), (9, 3, 0), (9, 0, 8)], [(0, 1, 2)], "wood")
    assert pickle.loads(pickle.dumps(echo(scene.with_object("sign", sign)))).materials[0].tolist() == ["wood"]
    raises("no object is named", lambda: scene.moved({"bus": (1, 0, 0)}))
    raises("three finite numbers", lambda: scene.moved({"van": (np.nan, 0, 0)}))
    city, random = rayflow.load("city", size=200), np.random.default_rng(0)
    shuffled = city.moved({name: random.uniform(-60, 60, 3) * (1, 1, 0) for name in list(city.objects)[1::3]})
    afresh, receivers = copy.deepcopy(shuffled), random.uniform((-90, -90, 1), (90, 90, 30), (20, 3))
    assert np.array_equal(shuffled.paths((0, 0, 60), receivers).delay, afresh.paths((0, 0, 60), receivers).delay)


def data_sets():
    scene, random = rayflow.load("canyon"), np.random.default_rng(1)
    tx, rx = (random.uniform((-40, -5, 2), (40, 5, 30), (3000, 3)) for _ in range(2))
    many = scene.paths(tx, rx, paired=True, order=(0, 1), tx_array=(2, 1), subcarriers=8)
    assert many.link_cfr.shape == (3000, 1, 2, 1, 8) and sum(array.nbytes for array in many.arrays.values()) < 2e7
    one = scene.paths(tx[7], rx[7], order=(0, 1), tx_array=(2, 1), subcarriers=8)
    assert np.array_equal(one.link_cfr[0], many.link_cfr[7]) and np.array_equal(one.cfr[0, :, 0], one.link_cfr[0])
    paths = scene.paths(TX, [RX, RX], rx_velocity=(9, 0, 0))
    taps = paths.taps(1e8, -6, 40, 1e3, 3)
    assert taps.shape == (2, 1, 1, 1, 3, 47)
    own = paths.link == 0
    late = paths.delay[own] - paths.delay[own].min()
    gain = paths.gain[own] * np.exp(2j * np.pi * (paths.doppler[own] * 2e-3 - 3.5e9 * late))
    near(taps[1, 0, 0, 0, 2], gain @ np.sinc(np.arange(-6, 41) - 1e8 * late[:, None]), 1e-12)
    near(scene.paths(TX, [RX, RX], rx_velocity=(9, 0, 0), time_steps=3, baseband=True).taps(1e8, -6, 40), taps, 1e-12)


def count_paths(scene):
    return len(scene.paths(TX, RX))


def safety():
    scene = rayflow.load("canyon")
    for junk in (None, 7, b"x", object()):
        raises("rayflow.load", lambda junk=junk: rayflow.Scene(junk))
    raises("read-only", lambda: scene.vertices.fill(0), ValueError)
    raises("NUL", lambda: rayflow.load("canyon\0.obj"))
    raises("scene", lambda: rayflow._scene.unpack(b"\1" * 200, None))
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(count_paths, [scene]) == [count_paths(scene)]
    for attempt in range(8):
        city = rayflow.load("city", size=300)
        busy = threading.Thread(target=city.coverage, kwargs={"step": 12, "preset": "outdoor", "freq": 2e9})
        busy.start()
        time.sleep(0.003 * attempt)
        if not (child := os.fork()):
            signal.alarm(60)
            os._exit(not len(city.paths((0, 0, 90), (5, 5, 80), preset="outdoor")))
        busy.join()
        assert os.waitpid(child, 0)[1] == 0


if __name__ == "__main__":
    globals()[sys.argv[1]]()
