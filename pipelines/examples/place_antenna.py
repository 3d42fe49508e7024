"""Moves and turns a sector antenna to serve some receivers, by gradients in JAX. Prints where it starts and ends."""

import jax
import jax.numpy as jnp
import numpy as np
import rayflow
import rayflow.jax

RECEIVERS = [(20, -3, 1.5), (30, 4, 1.5), (42, -1, 1.5)]
LOWEST, HIGHEST = np.array([-40, -6, 8]), np.array([0, 6, 25])  # where the antenna may stand
METRES_A_STEP, DEGREES_A_STEP = 1.0, 3.0
SEARCHES, STEPS_A_SEARCH = 12, 4  # a gradient keeps its paths, so they are found anew now and then
scene = rayflow.load("canyon")


def search(position: jax.Array, turn: jax.Array) -> rayflow.Paths:
    return scene.paths(position, RECEIVERS, freq=3.5e9, tx_antenna="tr38901", tx_orientation=np.asarray(turn))


def improve(position: jax.Array, turn: jax.Array, pace: float) -> tuple[jax.Array, jax.Array]:
    paths = search(position, turn)
    channel = rayflow.jax.channel(paths)

    def mean_loss(position: jax.Array, turn: jax.Array) -> jax.Array:
        gain, _ = channel(tx_position=position, tx_orientation=turn)
        power = jax.ops.segment_sum(abs(gain) ** 2, paths.link, len(RECEIVERS))
        return -10 * jnp.log10(power).mean()

    gradient = jax.jit(jax.grad(mean_loss, (0, 1)))
    for _ in range(STEPS_A_SEARCH):
        by_position, by_turn = gradient(position, turn)
        position = jnp.clip(position - pace * METRES_A_STEP * jnp.sign(by_position), LOWEST, HIGHEST)
        turn -= pace * DEGREES_A_STEP * jnp.sign(by_turn)
    return position, turn


def show(name: str, position: jax.Array, turn: jax.Array) -> None:
    numbers = [*position, *turn, search(position, turn).path_loss_db.mean()]
    print(name, *(f"{number:.2f}" for number in numbers), sep=",")


def main() -> None:
    position, turn = jnp.array([-35.0, 3, 20]), jnp.array([70.0, -10, 0])
    print("stage,x,y,z,yaw,pitch,roll,mean_loss_db")
    show("start", position, turn)
    for count in range(SEARCHES):
        position, turn = improve(position, turn, 1.5 * (1 - count / SEARCHES))
    show("best", position, turn)


if __name__ == "__main__":
    main()
