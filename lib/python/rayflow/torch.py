"""Channels as differentiable functions for PyTorch, which is loaded only with this module."""

from collections.abc import Callable
from typing import Any

import numpy as np
import torch

from ._paths import Paths

Channel = tuple[torch.Tensor, torch.Tensor]
__all__ = ["channel"]


class HeldChannel(torch.autograd.Function):  # type: ignore[misc, unused-ignore]
    @staticmethod
    def forward(context: Any, paths: Paths, names: list[str], *values: torch.Tensor) -> Channel:
        arrays = paths.derivatives(**{name: value.detach().numpy() for name, value in zip(names, values, strict=True)})
        context.paths, context.names, context.arrays = paths, names, arrays
        return torch.from_numpy(arrays["a"]), torch.from_numpy(arrays["tau"])

    @staticmethod
    def backward(context: Any, *outer: torch.Tensor) -> tuple[torch.Tensor | None, ...]:
        if torch.is_grad_enabled():
            raise RuntimeError("a rayflow channel has first derivatives only")
        by_gain, by_delay = (tensor.numpy(force=True)[:, None] for tensor in outer)
        link, _ = context.paths._places_in_links()
        gradients = []
        for name in context.names:
            rows = (by_gain.conj() * context.arrays[f"a_by_{name}"]).real
            rows = rows + by_delay * context.arrays.get(f"tau_by_{name}", 0)
            total = np.zeros(context.paths._held.shape_of(name))
            if total.ndim > 1:
                np.add.at(total, link, rows)
            else:
                total += rows.sum(axis=0)
            gradients.append(torch.from_numpy(total))
        return None, None, *gradients


def channel(paths: Paths) -> Callable[..., Channel]:
    """A function from any of paths.variables, as keywords, to each path's complex gain and delay.

    They come in double precision, on the CPU. One position may stand for all links.
    """

    def gains_and_delays(**values: Any) -> Channel:
        tensors = [
            torch.as_tensor(value, dtype=torch.float64, device="cpu").broadcast_to(paths._held.shape_of(name))
            for name, value in values.items()
        ]
        result: Channel = HeldChannel.apply(paths, list(values), *tensors)
        return result

    return gains_and_delays
