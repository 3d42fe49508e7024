"""The C interface, and one way to call it."""

import ctypes
import os
import threading
import warnings
import weakref
from collections.abc import Callable, Mapping
from ctypes import POINTER, c_char_p, c_int, c_size_t, c_uint, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._options import option_texts

NAME = "librayflow.so.0"
ERROR_BYTES = 1024
WARN = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "rf_version": (c_char_p,),
    "rf_use_threads": (None, c_uint),
    "rf_options_new": (c_void_p,),
    "rf_options_free": (None, c_void_p),
    "rf_options_set": (c_int, c_void_p, c_char_p, c_char_p, c_char_p),
    "rf_options_on_warning": (None, c_void_p, WARN, c_void_p),
    "rf_options_cancel": (None, c_void_p),
    "rf_tracer_load": (c_void_p, c_void_p, c_size_t, c_void_p, c_char_p),
    "rf_tracer_build": (c_void_p, c_void_p, c_size_t, c_void_p, c_size_t, c_void_p, c_void_p, c_char_p),
    "rf_tracer_close": (None, c_void_p),
    "rf_tracer_channels": (c_void_p, c_void_p, c_void_p, c_size_t, c_void_p, c_size_t, c_void_p, c_char_p),
    "rf_tracer_map": (c_void_p, c_void_p, c_void_p, c_size_t, c_void_p, c_char_p),
    "rf_tracer_mesh": (c_void_p, c_void_p),
    "rf_tracer_indoors": (c_void_p, c_void_p, c_void_p, c_size_t, c_char_p),
    "rf_result_read": (c_void_p, c_void_p, c_size_t, c_void_p, c_void_p, c_char_p),
    "rf_result_name": (c_char_p, c_void_p, c_size_t),
    "rf_result_array": (c_void_p, c_void_p, c_char_p, POINTER(c_char_p), POINTER(c_size_t), c_void_p),
    "rf_result_free": (None, c_void_p),
}


class Error(ValueError):
    """A request that failed, with the message that the tools would give."""


class TooLargeError(Error, MemoryError):
    """One that would not fit in memory."""


class RayflowWarning(UserWarning):
    """What the tools would print as a warning."""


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
        weakref.finalize(self, release, pointer).atexit = False


def failure(error: ctypes.Array[ctypes.c_char]) -> Error:
    text = error.value.decode(errors="replace")
    return (TooLargeError if "GB of memory" in text else Error)(text)


def interruptibly(work: Callable[[], None], cancel: Callable[[], None]) -> None:
    """Python runs signal handlers only in its main thread, and only while that is out of C. So another works."""
    if threading.current_thread() is not threading.main_thread():
        work()
        return
    done = threading.Event()

    def run() -> None:
        try:
            work()
        finally:
            done.set()

    threading.Thread(target=run, daemon=True).start()
    try:
        done.wait()
    except BaseException:
        cancel()
        done.wait()
        raise


def call(function: Any, arguments: tuple[Any, ...], keywords: Mapping[str, Any], release: Any) -> Handle:
    """Calls a function that takes options and an error after its arguments, and returns a pointer."""
    options = Handle(library.rf_options_new(), library.rf_options_free)
    error = ctypes.create_string_buffer(ERROR_BYTES)
    for name, value in option_texts(keywords):
        if not library.rf_options_set(options, name.encode(), os.fsencode(value), error):
            raise failure(error)
    said: list[bytes] = []
    listener = WARN(lambda _, text: said.append(text))
    library.rf_options_on_warning(options, listener, None)
    made: list[Handle] = []

    def work(_held: object = listener) -> None:
        if pointer := function(*arguments, options, error):
            made.append(Handle(pointer, release))

    interruptibly(work, lambda: library.rf_options_cancel(options))
    for text in dict.fromkeys(said):
        warnings.warn(text.decode(errors="replace"), RayflowWarning, stacklevel=3)
    if not made:
        raise failure(error)
    return made[0]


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


def arrays_of(result: Handle) -> dict[str, NDArray[Any]]:
    arrays: dict[str, NDArray[Any]] = {}
    while name := library.rf_result_name(result, len(arrays)):
        arrays[name.decode()] = np.asarray(Borrowed(result, name))
    return arrays
