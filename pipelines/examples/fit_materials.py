"""Recovers the materials of a room from noisy channels, by gradients in JAX. Prints them beside the true ones."""

import jax
import jax.numpy as jnp
import numpy as np
import rayflow
import rayflow.jax
from jax.example_libraries.optimizers import adam

TRUE = {"walls": (5.2, 0.12), "floor": (3.0, 0.05)}  # permittivity, and conductivity in S/m
GUESS = {"walls": (4.0, 0.2), "floor": (4.0, 0.2)}
THICKNESS = 1.0  # metres, so that no echo from a wall's far side makes false minima
FREQUENCIES = 3.5e9 + np.linspace(-2e8, 2e8, 64)
NOISE = 0.02  # of the response's RMS
STEPS = 200


def paths_in_room(materials: dict[str, tuple[float, float]]) -> rayflow.Paths:
    corners = [(x, y, z) for z in (0, 3) for y in (0, 5) for x in (0, 8)]
    sides = [(0, 1, 3, 2), (4, 5, 7, 6), (0, 1, 5, 4), (2, 3, 7, 6), (0, 2, 6, 4), (1, 3, 7, 5)]
    triangles = [triangle for a, b, c, d in sides for triangle in ((a, b, c), (a, c, d))]
    rules = [f"{name}={eps},{sigma},{THICKNESS}" for name, (eps, sigma) in materials.items()]
    room = rayflow.from_arrays(corners, triangles, ["floor"] * 4 + ["walls"] * 8, material=rules)
    receivers = np.random.default_rng(0).uniform((1, 1, 0.8), (7, 4, 2), (8, 3))
    return room.paths((2, 1.5, 2.4), receivers, freq=FREQUENCIES.mean(), order=(0, 2))


def response(paths: rayflow.Paths, gain: jax.Array) -> jax.Array:
    """By link and frequency."""
    phases = np.exp(-2j * np.pi * paths.delay[:, None] * FREQUENCIES)
    return jax.ops.segment_sum(gain[:, None] * phases, paths.link, len(paths.rx))


def main() -> None:
    truth, paths = paths_in_room(TRUE), paths_in_room(GUESS)
    clean = response(truth, jnp.asarray(truth.gain))
    level = jnp.sqrt(jnp.mean(abs(clean) ** 2))
    measured = clean + NOISE * level * jax.random.normal(jax.random.key(0), clean.shape, clean.dtype)
    channel = rayflow.jax.channel(paths)

    def misfit(logarithms: jax.Array) -> jax.Array:
        gain, _ = channel(permittivity=1 + jnp.exp(logarithms[0]), conductivity=jnp.exp(logarithms[1]))
        return jnp.mean(abs((response(paths, gain) - measured) / level) ** 2)

    begin, update, values_of = adam(0.05)
    state = begin(jnp.log(jnp.array([paths.variables["permittivity"] - 1, paths.variables["conductivity"]])))
    gradient = jax.jit(jax.grad(misfit))
    for step in range(STEPS):
        state = update(step, gradient(values_of(state)), state)
    print("material,permittivity,conductivity,true_permittivity,true_conductivity")
    for name, (excess, conductivity) in zip(paths.material_names, np.exp(values_of(state)).T, strict=True):
        print(name, f"{1 + excess:.3f}", f"{conductivity:.4f}", *TRUE[name], sep=",")


if __name__ == "__main__":
    main()
