"""Derivatives against central differences of whole new searches. Usage: gradients.py CHECK"""

import pickle
import sys
import warnings
from pathlib import Path

import numpy as np
import rayflow

FIXTURES = Path(__file__).parent.parent / "fixtures"
ANTENNAS = {"tx_antenna": "tr38901", "tx_array": (2, 4), "rx_antenna": "dipole", "rx_polarization": "cross"}
TURNS = {"tx_orientation": np.array([20.0, 8, 3]), "rx_orientation": np.array([-70.0, 15, 25])}
WALLS = {"permittivity": 5.0, "conductivity": 0.05, "thickness": 0.1, "scattering": 0.4}
STEP = 1e-4


def by_route(paths):
    facets = np.split(paths.arrays["facets"], np.cumsum(paths.order))
    places = [
        tuple(p[k.index("S")].round(2)) if "S" in k else () for k, p in zip(paths.kinds, paths.points, strict=True)
    ]
    keys = [(paths.link[i], paths.kinds[i], *facets[i], places[i]) for i in range(len(paths))]
    return {key: i for i, key in enumerate(keys) if keys.count(key) == 1}


def compare(find, start, name, column, kinds_seen, step=STEP):
    """The share of the paths whose derivatives are within 1 %, for each kind of interaction."""
    step = min(step, 1e-5) if name in WALLS else step
    direction = np.eye(3)[column] if np.ndim(start[name]) else 1
    here, ahead, behind = (find(**{**start, name: start[name] + way * step * direction}) for way in (0, 1, -1))
    slopes = here.derivatives(name)
    assert np.allclose(slopes["a"], here.gain, rtol=1e-4, atol=1e-18) and np.allclose(
        slopes["tau"], here.delay, rtol=1e-7, atol=0
    )
    # A new search weighs its draws of scattering anew, so those paths keep the weights of this one.
    held = [here.derivatives(**{name: start[name] + way * step * direction})["a"] for way in (1, -1)]
    later, earlier = by_route(ahead), by_route(behind)
    for key, i in by_route(here).items():
        if key not in later or key not in earlier:
            continue
        change = (ahead.gain[later[key]] - behind.gain[earlier[key]]) / (2 * step)
        if "S" in key[1]:
            change = (held[0][i] - held[1][i]) / (2 * step)
        rounding = 1e-15 + 2e-7 * abs(here.gain[i]) / step  # shadows are kept in single precision
        is_right = abs(slopes[f"a_by_{name}"][i, column] - change) <= 0.01 * abs(change) + rounding * (
            "K" in key[1] or "T" in key[1] or 0.01
        )
        if name.endswith("position"):
            change = (ahead.delay[later[key]] - behind.delay[earlier[key]]) / (2 * step)
            is_right &= abs(slopes[f"tau_by_{name}"][i, column] - change) <= 0.01 * abs(change) + 1e-13
        kinds_seen.setdefault(key[1], []).append((is_right, name, column))


def hold(find, start, wanted, step=STEP):
    seen = {}
    for name, value in start.items():
        for column in range(3 if np.ndim(value) else 1):
            compare(find, start, name, column, seen, step)
    assert set(wanted) <= set(seen), sorted(seen)
    wrong = {
        kinds: (len(tries), [t[1:] for t in tries if not t[0]][:4], sum(not t[0] for t in tries))
        for kinds, tries in seen.items()
        if np.mean([t[0] for t in tries]) < 0.99
    }
    assert not wrong, wrong


def finder(mesh, **options):
    def find(tx_position, rx_position, **rest):
        walls = {name: rest.pop(name, value) for name, value in WALLS.items()}
        material = "wall={permittivity},{conductivity},{thickness},scattering={scattering}".format(**walls)
        scene = rayflow.from_arrays(mesh.vertices, mesh.triangles, "wall", material=material)
        return scene.paths(tx_position, rx_position, **rest, **options)

    return find


def town(seed):
    return rayflow.load("city", seed=seed, size=200)


def outdoors(scene, seed, count):
    points = np.random.default_rng(seed).uniform((-70, -70, 1.2), (70, 70, 3), (40, 3))
    return points[~scene.indoors(points)][:count]


def mast(scene):
    return outdoors(scene, 0, 1)[0] + np.array([0, 0, 45])


def check_rays():
    start = {"tx_position": np.array([-31.0, 1.3, 14]), "rx_position": np.array([[22.0, -2.1, 1.6], [40, 25, 2]])}
    options = {
        "order": (0, 3),
        "diffractions": 2,
        "diffraction_extras": 1,
        "transmissions": 2,
        "within": 50,
        "freq": 2e9,
    }
    hold(
        finder(rayflow.load("canyon"), **options, **ANTENNAS),
        start | TURNS | WALLS,
        ["", "R", "RR", "D", "DD", "RD", "DR", "DT", "TRT"],
    )


def check_models():
    for seed, swapped in ((1, False), (2, True)):
        scene = town(seed)
        ends = [mast(scene), outdoors(scene, seed, 12)][:: -1 if swapped else 1]
        start = {"tx_position": ends[0], "rx_position": ends[1], **TURNS, **WALLS}
        hold(
            finder(scene, preset="outdoor", freq=3.5e9, **ANTENNAS),
            start,
            ["KK", "S"] if swapped else ["KK", "KKR", "S"],
            1e-3,
        )


def check_indoors():
    scene = town(1)
    points = np.random.default_rng(3).uniform((-70, -70, 1.2), (70, 70, 2), (60, 3))
    start = {"tx_position": mast(scene), "rx_position": points[scene.indoors(points)][:6]}
    options = {"preset": "outdoor", "freq": 3.5e9, "rooftop": False, "scatter": False}
    hold(lambda tx_position, rx_position: scene.paths(tx_position, rx_position, **options), start, ["T"], 1e-3)


def check_hills():
    x, y = np.meshgrid(*[np.linspace(-500, 500, 41)] * 2)
    z = 30 * np.exp(-(((x + 0.2 * y) / 150) ** 2)) + 0.01 * y
    corner = (41 * np.arange(40)[:, None] + np.arange(40)).reshape(-1, 1)
    triangles = np.concatenate([corner + np.array([0, 1, 42]), corner + np.array([0, 42, 41])])
    scene = rayflow.from_arrays(np.stack([x, y, z], -1), triangles, "medium_dry_ground")
    receivers = [(410.0, 33, 9), (333, -107, 6), (441, 211, 41), (402, -13, 35)]
    start = {"tx_position": np.array([-403.0, 17, 25]), "rx_position": np.array(receivers)}
    options = {"preset": "outdoor", "freq": 2e9, "scatter": False}
    hold(
        lambda tx_position, rx_position: scene.paths(tx_position, rx_position, **options), start, ["", "K", "KKK"], 1e-2
    )


def check_aims():
    start = {"tx_position": np.array([-31.0, 1.3, 14]), "rx_position": np.array([22.0, -2.1, 1.6])}
    aims = {"tx_antenna": "tr38901", "tx_look_at": (0, 0, 0), "rx_array": (4, 4), "rx_steer": (-20, 3, 9)}
    hold(finder(rayflow.load("canyon"), baseband=True, freq=1e9, **aims), start, ["", "R"])
    level = {"tx_orientation": np.zeros(3), "rx_orientation": np.zeros(3)}
    hold(finder(rayflow.load("canyon"), rx_polarization="H"), start | level, ["", "R"])


def check_losses():
    scene, tx, rx = rayflow.load("canyon"), np.array([-31.0, 1.3, 14]), np.array([22.0, -2.1, 1.6])
    free = scene.paths(tx, rx, order=0)
    assert np.allclose(free.loss_gradient("rx_position"), 20 / np.log(10) * (rx - tx) / np.sum((rx - tx) ** 2))
    paths = scene.paths(tx, [rx, (0, 0, -5)])
    moved = rx + np.array([0.01, 0.02, -0.01])
    assert np.allclose(paths.derivatives(rx_position=moved)["a"], scene.paths(tx, moved).gain, rtol=1e-9, atol=0)
    assert paths.loss_gradient("thickness").shape == (2, len(paths.material_names))
    assert np.isnan(paths.loss_gradient("tx_position")[1]).all()
    for text, work in {
        "give tx_position": lambda: paths.loss_gradient("colour"),
        "does not fit": lambda: paths.derivatives(rx_position=[1, 2]),
        "from 1 to": lambda: paths.derivatives(permittivity=0.5),
        "no scene": lambda: pickle.loads(pickle.dumps(paths)).loss_gradient("thickness"),
    }.items():
        try:
            work()
        except rayflow.Error as error:
            assert text in str(error), error
        else:
            raise AssertionError(text)
    assert not {"jax", "torch"} & set(sys.modules)


def objective(gain, delay):
    return 1e4 * (gain.real + 2 * gain.imag).sum() + 1e7 * (delay * delay * 1e7).sum()


def wrapped():
    """Paths, values of variables, and the objective's gradient there by central differences."""
    paths = rayflow.load("canyon").paths((-31, 1.3, 14), [(22, -2.1, 1.6), (5, 3, 2)], tx_antenna="tr38901")
    values = {"tx_position": paths.tx[0], "rx_position": paths.rx, "tx_orientation": np.array([10.0, 5, 0])}
    values["permittivity"] = paths.variables["permittivity"] + 1
    expected = {name: np.zeros_like(value) for name, value in values.items()}
    for name, value in values.items():
        for index in np.ndindex(value.shape):
            for way in (1, -1):
                changed = value.copy()
                changed[index] += way * STEP
                arrays = paths.derivatives(**values | {name: changed})
                expected[name][index] += way * objective(arrays["a"], arrays["tau"]) / (2 * STEP)
    return paths, values, expected


def check_jax():
    import jax

    paths, values, expected = wrapped()
    channel = rayflow.jax.channel(paths)
    gradient = jax.grad(lambda values: objective(*channel(**values)))
    for found in (gradient(values), jax.jit(gradient)(values)):
        assert all(np.allclose(found[name], expected[name], rtol=1e-3, atol=1e-5) for name in values), (found, expected)
    assert jax.vmap(lambda tx: channel(tx_position=tx))(np.ones((4, 3)))[0].shape == (4, len(paths))


def check_torch():
    import torch

    paths, values, expected = wrapped()
    tensors = {name: torch.tensor(value, requires_grad=True) for name, value in values.items()}
    objective(*rayflow.torch.channel(paths)(**tensors)).backward()
    assert all(np.allclose(tensors[name].grad, expected[name], rtol=1e-4, atol=1e-7) for name in values)


warnings.simplefilter("ignore", rayflow.RayflowWarning)
globals()[f"check_{sys.argv[1]}"]()
