"""Channels as differentiable functions for JAX, which is loaded only with this module."""

from collections.abc import Callable
from functools import partial
from typing import Any

import jax
import jax.numpy as jnp

from ._paths import Paths

Channel = tuple[jax.Array, jax.Array]
__all__ = ["channel"]


def evaluate(paths: Paths, values: dict[str, jax.Array], with_derivatives: bool) -> dict[str, jax.Array]:
    columns: dict[str, tuple[int, ...]] = {"a": (), "tau": ()}
    for name in values if with_derivatives else ():
        columns[f"a_by_{name}"] = values[name].shape[-1:]
        if name.endswith("position"):
            columns[f"tau_by_{name}"] = (3,)
    results = {
        key: jax.ShapeDtypeStruct((len(paths), *shape), jnp.result_type(complex if key[0] == "a" else float))
        for key, shape in columns.items()
    }

    def ask(values: dict[str, Any]) -> dict[str, Any]:
        arrays = paths.derivatives(**values)
        return {key: arrays[key].astype(result.dtype) for key, result in results.items()}

    arrays: dict[str, jax.Array] = jax.pure_callback(ask, results, values, vmap_method="sequential")
    return arrays


def channel_at(paths: Paths, values: dict[str, jax.Array]) -> Channel:
    arrays = evaluate(paths, values, with_derivatives=False)
    return arrays["a"], arrays["tau"]


def push_forward(paths: Paths, primals: tuple[Any], tangents: tuple[Any]) -> tuple[Channel, Channel]:
    arrays = evaluate(paths, primals[0], with_derivatives=True)
    link, _ = paths._places_in_links()
    change = {key: jnp.zeros_like(arrays[key]) for key in ("a", "tau")}
    for name, tangent in tangents[0].items():
        for key in change:
            if (rate := arrays.get(f"{key}_by_{name}")) is not None:
                change[key] += (rate * (tangent[link] if tangent.ndim > 1 else tangent)).sum(axis=1)
    return (arrays["a"], arrays["tau"]), (change["a"], change["tau"])


def channel(paths: Paths) -> Callable[..., Channel]:
    """A function from any of paths.variables, as keywords, to each path's complex gain and delay.

    It serves grad, jvp, jit and vmap, and has first derivatives only. One position may stand for all links.
    """
    function = jax.custom_jvp(partial(channel_at, paths))
    function.defjvp(partial(push_forward, paths))

    def gains_and_delays(**values: Any) -> Channel:
        shape_of = paths._held.shape_of
        result: Channel = function(
            {name: jnp.broadcast_to(jnp.asarray(value, float), shape_of(name)) for name, value in values.items()}
        )
        return result

    return gains_and_delays
