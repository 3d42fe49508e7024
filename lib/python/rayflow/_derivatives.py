"""The derivatives of held paths. rayflow.jax and rayflow.torch wrap them."""

import ctypes
import warnings
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._call import checked, levels_to_caller, texts
from ._errors import Error, RayflowWarning
from ._library import Arrays, Handle, arrays_of, decoded, library, result_at
from ._types import Reals

NOTABLE_DB = 0.1


class Held:
    """The library's result, which still has the paths."""

    def __init__(self, result: Handle, tracer: Any) -> None:
        self.result, self.tracer, self.renewals = result, tracer, tracer.renewals
        self.has_warned = False

    def ask(self, function: Any, *arguments: Any) -> Arrays:
        with self.tracer.in_use():
            if self.tracer.renewals != self.renewals:
                raise Error("the scene of these paths was in use when the process forked; find them again")
            return arrays_of(result_at(checked(function, self.result, *arguments)))

    @cached_property
    def variables(self) -> Arrays:
        return self.ask(library.rf_result_variables)

    @property
    def material_names(self) -> list[str]:
        return decoded(self.variables["material"])

    def shape_of(self, name: str) -> tuple[int, ...]:
        names = [known for known in self.variables if known != "material"]
        if name not in names:
            raise Error(f"{name!r} is no variable; give one of {', '.join(names)}")
        shape: tuple[int, ...] = self.variables[name].shape
        return shape

    def spread(self, name: str, value: ArrayLike) -> Reals:
        shape = self.shape_of(name)
        try:
            return np.array(np.broadcast_to(np.asarray(value, float), shape), order="C")
        except ValueError:
            raise Error(f"{name} has the shape {shape}, which {np.shape(value)} does not fit") from None

    def derivatives(self, values: Mapping[str, ArrayLike | None]) -> Arrays:
        given = [None if value is None else self.spread(name, value) for name, value in values.items()]
        pointers = (ctypes.c_void_p * len(given))(*(None if array is None else array.ctypes.data for array in given))
        arrays = self.ask(library.rf_result_derivatives, texts(values), pointers, len(given))
        doubtful = np.count_nonzero(arrays["fixed_db"] > NOTABLE_DB)
        if doubtful and values and not self.has_warned:
            self.has_warned = True
            warnings.warn(
                f"on {doubtful} of {len(arrays['fixed_db'])} links, up to {arrays['fixed_db'].max():.1f} dB comes from "
                "foliage, open country, the least power indoors, trust or a calibration, which derivatives hold fixed",
                RayflowWarning,
                stacklevel=levels_to_caller(),
            )
        return arrays
