"""The Python package, as a user would drive it."""

import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
import warnings

import numpy as np
import rayflow

TX, RX = (0, 0, 32), [(10, 1, 1.5), (40, 2, 1.5)]
LIGHT = 299792458.0
EMPTY = np.zeros((0, 3))


def shell(command):
    subprocess.run(["bash", "-o", "pipefail", "-c", command], check=True)


def raises(kind, text, work):
    try:
        work()
    except kind as error:
        assert text in str(error), error
    else:
        raise AssertionError(f"nothing was raised for {text}")


def like_the_tools():
    scene = rayflow.load("canyon")
    paths = scene.paths(TX, RX, freq=3.5e9, order=(0, 2), diffractions=1, tx_array=(2, 2), subcarriers=4)
    shell("scenegen --tx 0,0,32 --rx 10,1,1.5 --rx 40,2,1.5 | pathenum --order 0-2 --diffractions 1 -o links.rf")
    shell("pathcir links.rf --tx-array 2x2 --subcarriers 4 -o links.npz")
    stored = np.load("links.npz")
    assert set(stored) == set(paths.arrays) and "RD" in paths.kinds
    for name in stored:
        np.testing.assert_array_equal(paths.arrays[name], stored[name], err_msg=name)
    np.testing.assert_array_equal(rayflow.read("links.rf", tx_array=(2, 2)).gain, paths.gain)
    assert [len(points) for points in paths.points] == [len(kinds) for kinds in paths.kinds]
    np.testing.assert_array_equal(pickle.loads(pickle.dumps(paths)).delay, paths.delay)
    coverage = scene.coverage(TX, step=8, freq=3.5e9, preset="outdoor")
    shell("scenegen --tx 0,0,32 --grid 8 | covmap --preset outdoor --freq 3.5GHz -o map.npy")
    np.testing.assert_array_equal(coverage.gain, np.load("map.npy"))
    shell("scenegen --tx 0,0,32 --grid 8 | covmap --order 0 -o map.csv")
    cells = np.genfromtxt("map.csv", delimiter=",", names=True)
    np.testing.assert_allclose(coverage.points.reshape(-1, 3), np.transpose([cells[axis] for axis in "xyz"]), atol=1e-3)
    indoors = scene.indoors(coverage.points)
    assert indoors.shape == coverage.gain.shape and 0 < indoors.sum() < indoors.size
    np.testing.assert_array_equal(indoors.ravel(), cells["indoors"])
    for name, result in {"paths": paths, "map": coverage}.items():
        result.plot().figure.savefig(f"{name}.png")
        assert os.path.getsize(f"{name}.png") > 10000
    key = coverage.plot(show="kind").figure.axes[-1].get_yticklabels()
    assert key[int(coverage.kind.flat[coverage.gain.argmax()])].get_text() == "direct"


def arrays_and_motion():
    """In free space an element's phase is that of its own distance, and Doppler that of the receiver's way."""
    space, tx, rx = rayflow.from_arrays(EMPTY, EMPTY), np.zeros(3), np.array([9000.0, 4000.0, -2500.0])
    wavelength, velocity = LIGHT / 2e9, np.array([20.0, -5.0, 1.0])
    paths = space.paths(tx, rx, freq=2e9, tx_array=(3, 2), rx_velocity=velocity, time_steps=3, subcarriers=4)
    gains, delays = paths.cir
    assert gains.shape == (1, 1, 1, 6, 1, 3) and paths.cfr.shape == (1, 1, 1, 6, 3, 4)
    for port, (column, row) in enumerate(np.ndindex(2, 3)):
        for step in range(3):
            element = np.array([0, column - 0.5, 1 - row]) * wavelength / 2
            length = np.linalg.norm(rx + velocity * step / 1e3 - element)
            expected = wavelength / (4 * np.pi * length) * np.exp(-2j * np.pi * length / wavelength)
            np.testing.assert_allclose(gains[0, 0, 0, port, 0, step], expected, rtol=1e-4)
    band = np.exp(-2j * np.pi * 30e3 * np.arange(-2, 2) * delays.item())
    np.testing.assert_allclose(paths.cfr[0, 0, 0], gains[0, 0, 0, :, 0, :, None] * band, rtol=1e-9)

    def gain(**options):
        return (space.paths(tx, rx).path_loss_db - space.paths(tx, rx, **options).path_loss_db).item()

    np.testing.assert_allclose(gain(tx_array=(4, 4), tx_steer=rx), 10 * np.log10(16))
    np.testing.assert_allclose(
        gain(freq=2e9, tx_array=(3, 2), tx_weights=gains[0, 0, 0, :, 0, 0].conj()) - gain(freq=2e9), 10 * np.log10(6)
    )
    np.testing.assert_allclose(gain(tx_antenna="tr38901", tx_look_at=rx), 8)
    np.testing.assert_allclose(gain(tx_polarization=60), 20 * np.log10(0.5))


def measured_pattern():
    """Angles run clockwise and downwards, and a gain is over a dipole's unless it says dBi."""
    rows = ["NAME test", "GAIN 10", "HORIZONTAL 360"] + [f"{a} {min(a, 3 * (360 - a), 90) / 10}" for a in range(360)]
    rows += ["VERTICAL 360"] + [f"{a} {min(abs(a - 4), abs(364 - a), 40) / 4}" for a in range(360)]
    with open("panel.msi", "w") as out:
        print("\r\n".join(rows), file=out)
    space = rayflow.from_arrays(EMPTY, EMPTY)
    for azimuth, down, expected in (0, 4, 12.15), (0, -4, 10.15), (-20, 4, 10.15), (20, 4, 6.15):
        a, d = np.radians([azimuth, down])
        rx = 100 * np.array([np.cos(a) * np.cos(d), np.sin(a) * np.cos(d), -np.sin(d)])
        gain = space.paths((0, 0, 0), rx).path_loss_db - space.paths((0, 0, 0), rx, tx_antenna="panel.msi").path_loss_db
        np.testing.assert_allclose(gain, expected, atol=0.15)


def errors_and_warnings():
    scene = rayflow.load("canyon")
    raises(rayflow.Error, "the limit is order 12", lambda: scene.paths(TX, RX, order=(0, 13)))
    raises(rayflow.Error, "no keyword 'bogus'", lambda: scene.paths(TX, RX, bogus=1))
    raises(rayflow.Error, "give it to coverage()", lambda: scene.paths(TX, RX, step=4))
    raises(rayflow.Error, "finite", lambda: scene.paths(TX, (np.nan, 0, 0)))
    raises(rayflow.Error, "finite", lambda: scene.indoors((np.nan, 0, 0)))
    raises(rayflow.Error, "absent.xml", lambda: rayflow.load("absent.xml"))
    raises(rayflow.Error, "from 0 to 2", lambda: rayflow.from_arrays(np.eye(3), [(0, 1, 3)]))
    raises(MemoryError, "GB of memory", lambda: scene.paths(np.ones((10**6, 3)), np.zeros((10**6, 3))))
    raises(
        MemoryError, "GB of memory", lambda: scene.paths(TX, RX, tx_array=(32, 32), time_steps=10**6, subcarriers=10**4)
    )
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        scene.paths(TX, RX, freq=2e8)
    assert len(caught) == 1 and "ITU-R P.2040" in str(caught[0].message)


def count_paths(scene=rayflow.load("city", size=400)):  # noqa: B008
    return len(scene.paths((0, 0, 60), np.linspace((-90, 5, 30), (90, -5, 30), 200)))


def forks_and_interrupts():
    rayflow.set_threads(3)
    expected = count_paths()
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.starmap(count_paths, [(), ()]) == [expected, expected] != [0, 0]
    scene = rayflow.load("city", size=400)
    threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()  # it can fire only if the GIL is free
    start = time.monotonic()
    raises(KeyboardInterrupt, "", lambda: scene.paths((0, 0, 60), RX * 500, order=(0, 7), diffractions=2, force=True))
    assert count_paths(scene) == expected, time.monotonic() - start


if __name__ == "__main__":
    signal.signal(signal.SIGINT, signal.default_int_handler)
    globals()[sys.argv[1]]()
