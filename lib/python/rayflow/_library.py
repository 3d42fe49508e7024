"""The C interface: its functions, its pointers and its arrays."""

import ctypes
import os
import weakref
from collections.abc import Callable
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_uint, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

NAME = "librayflow.so.0"
WARN = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "rf_version": (c_char_p,),
    "rf_use_threads": (None, c_uint),
    "rf_options_new": (c_void_p,),
    "rf_options_list": (c_void_p,),
    "rf_options_free": (None, c_void_p),
    "rf_options_set": (c_int, c_void_p, c_char_p, c_char_p, c_char_p),
    "rf_options_on_warning": (None, c_void_p, WARN, c_void_p),
    "rf_options_cancel": (None, c_void_p),
    "rf_tracer_load": (c_void_p, c_void_p, c_size_t, c_void_p, c_char_p),
    "rf_tracer_build": (c_void_p, c_void_p, c_size_t, c_void_p, c_size_t, c_void_p, c_void_p, c_char_p),
    "rf_tracer_change": (c_void_p, c_void_p, c_void_p, c_void_p, c_size_t, c_char_p),
    "rf_tracer_add": (c_void_p, c_void_p, c_void_p, c_char_p, c_char_p, c_char_p),
    "rf_tracer_pack": (c_void_p, c_void_p),
    "rf_tracer_unpack": (c_void_p, c_char_p, c_size_t, c_char_p),
    "rf_tracer_close": (None, c_void_p),
    "rf_tracer_channels": (c_void_p, c_void_p, c_void_p, c_size_t, c_void_p, c_size_t, c_void_p, c_char_p),
    "rf_tracer_map": (c_void_p, c_void_p, c_void_p, c_size_t, c_void_p, c_char_p),
    "rf_tracer_fit": (c_void_p, c_void_p, c_void_p, c_size_t, c_void_p, c_char_p),
    "rf_tracer_mesh": (c_void_p, c_void_p),
    "rf_tracer_objects": (c_void_p, c_void_p),
    "rf_tracer_indoors": (c_void_p, c_void_p, c_void_p, c_size_t, c_char_p),
    "rf_tracer_degrees": (c_void_p, c_void_p, c_void_p, c_size_t, c_int, c_char_p),
    "rf_tracer_predict": (c_void_p, c_void_p, c_void_p, c_size_t, c_void_p, c_char_p),
    "rf_prediction_read": (c_void_p, c_void_p, c_size_t, c_void_p, c_char_p),
    "rf_prediction_save": (c_int, c_void_p, c_char_p, c_char_p),
    "rf_prediction_map": (c_void_p, c_void_p, c_void_p, c_char_p),
    "rf_prediction_plan": (c_void_p, c_void_p, c_void_p, c_char_p),
    "rf_prediction_sites": (c_void_p, c_void_p),
    "rf_prediction_tracer": (c_void_p, c_void_p),
    "rf_prediction_free": (None, c_void_p),
    "rf_result_read": (c_void_p, c_void_p, c_size_t, c_void_p, c_void_p, c_char_p),
    "rf_result_variables": (c_void_p, c_void_p, c_char_p),
    "rf_result_derivatives": (c_void_p, c_void_p, c_void_p, c_void_p, c_size_t, c_char_p),
    "rf_result_save": (c_int, c_void_p, c_void_p, c_char_p),
    "rf_result_name": (c_char_p, c_void_p, c_size_t),
    "rf_result_array": (c_void_p, c_void_p, c_char_p, POINTER(c_char_p), POINTER(c_size_t), c_void_p),
    "rf_result_free": (None, c_void_p),
}
Arrays = dict[str, NDArray[Any]]


def open_library() -> ctypes.CDLL:
    """That of RAYFLOW_LIBRARY, of the wheel, of a checkout's build, or of the system."""
    here = Path(__file__).resolve().parent
    places = (str(path) for path in (here / NAME, here / "../../../build" / NAME) if path.exists())
    opened = ctypes.CDLL(os.environ.get("RAYFLOW_LIBRARY") or next(places, NAME))
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(opened, name)
        function.restype, function.argtypes = result, arguments
    return opened


library = open_library()


class Handle:
    """A pointer that is released with the last reference to it."""

    def __init__(self, pointer: int, release: Callable[[int], None]) -> None:
        self._as_parameter_ = c_void_p(pointer)
        self.release = weakref.finalize(self, release, pointer)
        self.release.atexit = False

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a pointer into the library cannot be copied")


class Borrowed:
    """An array of a result, as NumPy takes it without a copy."""

    def __init__(self, result: Handle, name: bytes) -> None:
        kind, axes, shape = c_char_p(), c_size_t(), POINTER(c_size_t)()
        data = library.rf_result_array(result, name, kind, axes, ctypes.byref(shape))
        self.result = result
        self.__array_interface__ = {
            "version": 3,
            "data": (data, False),
            "typestr": (kind.value or b"").decode(),
            "shape": tuple(shape[: axes.value]),
        }


def result_at(pointer: int) -> Handle:
    return Handle(pointer, library.rf_result_free)


def arrays_of(result: Handle) -> Arrays:
    arrays: Arrays = {}
    while name := library.rf_result_name(result, len(arrays)):
        arrays[name.decode()] = np.asarray(Borrowed(result, name))
    return arrays


def decoded(texts: NDArray[np.bytes_]) -> list[str]:
    """Bytes that are no UTF-8 survive the way back, as in a file's name."""
    return [os.fsdecode(text) for text in texts.tolist()]
