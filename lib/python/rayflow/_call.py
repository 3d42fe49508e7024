"""The one way to call the library: with keywords, warnings, errors and Ctrl-C."""

import ctypes
import os
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import Error, RayflowWarning, TooLargeError
from ._fit import Fit
from ._library import WARN, Handle, library
from ._options import Call, in_keywords, is_list, option_texts
from ._types import File

ERROR_BYTES = 1024
TABLE_AXES = 2  # of a pattern: zenith and azimuth


def encoded(text: File) -> bytes:
    """C would take a NUL for the end."""
    raw = os.fsencode(text)
    if b"\0" in raw:
        raise Error(f"{text!r} holds a NUL character")
    return raw


def texts(items: Iterable[File]) -> ctypes.Array[ctypes.c_char_p]:
    raw = [encoded(item) for item in items]
    return (ctypes.c_char_p * len(raw))(*raw)


def triples(values: ArrayLike, what: str) -> NDArray[np.float64]:
    """A copy, which no other thread can change under the library."""
    array = np.array(values, dtype=np.float64, order="C", ndmin=1)
    if array.size and array.shape[-1] != 3:
        raise Error(f"{what} must be x, y and z, or an array of such rows; its shape is {array.shape}")
    return array.reshape(-1, 3)


def failure(message: str) -> Error:
    return (TooLargeError if "GB of memory" in message else Error)(in_keywords(message))


def checked(function: Any, *arguments: Any) -> int:
    """Calls a quick function that takes an error after its arguments, and returns a pointer."""
    error = ctypes.create_string_buffer(ERROR_BYTES)
    pointer: int = function(*arguments, error)
    if not pointer:
        raise failure(error.value.decode(errors="replace"))
    return pointer


def interruptibly(work: Callable[[], None], cancel: Callable[[], None]) -> None:
    """Python runs signal handlers only in its main thread, and only while that is out of C. So another works."""
    if threading.current_thread() is not threading.main_thread():
        work()
        return
    done = threading.Event()
    raised: list[Exception] = []

    def run() -> None:
        try:
            work()
        except Exception as error:
            raised.append(error)
        finally:
            done.set()

    threading.Thread(target=run, daemon=True).start()
    try:
        done.wait()
    except BaseException:
        cancel()
        done.wait()
        raise
    if raised:
        raise raised[0]


def is_gain_table(value: Any) -> bool:
    return is_list(value) and len(value) > 0 and is_list(value[0]) and not (len(value[0]) and is_list(value[0][0]))


def with_files(keywords: Mapping[str, Any], cleanup: ExitStack) -> dict[str, Any]:
    """The library reads patterns and calibrations from files, so those in memory get one for the call."""

    def new_file(name: str) -> Path:
        return Path(cleanup.enter_context(tempfile.TemporaryDirectory()), name)

    def pattern(value: Any) -> Any:
        if not is_list(value):
            return value
        if not is_gain_table(value) and any(is_list(item) or isinstance(item, (str, os.PathLike)) for item in value):
            return [pattern(item) for item in value]
        if np.iscomplexobj(value) or np.ndim(value) != TABLE_AXES:
            raise Error("a pattern is a table of gains in dBi, with a row for each zenith angle from 0 to 180 degrees")
        np.save(path := new_file("pattern.npy"), np.ascontiguousarray(value, "<f8"))
        return path

    stored = {key: pattern(value) if key in ("tx_antenna", "rx_antenna") else value for key, value in keywords.items()}
    if isinstance(fit := stored.get("calibration"), Fit):
        stored["calibration"] = new_file("calibration.json")
        fit.save(stored["calibration"])
    return stored


def set_options(options: Handle, keywords: Mapping[str, Any], kind: Call) -> None:
    error = ctypes.create_string_buffer(ERROR_BYTES)
    for keyword, name, value in option_texts(keywords, kind):
        if not library.rf_options_set(options, name.encode(), encoded(value), error):
            reason = error.value.decode(errors="replace").removeprefix(f"--{name} {value[:200]}: ")
            raise failure(f"{keyword}={keywords[keyword]!r:.200}: {reason}")


def levels_to_caller() -> int:
    """So that a warning names the user's line, and none of this package."""
    levels, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        levels, frame = levels + 1, frame.f_back
    return levels


def call(kind: Call, function: Any, arguments: tuple[Any, ...], keywords: Mapping[str, Any], release: Any) -> Handle:
    """Calls a function that takes options and an error after its arguments. `release` frees what it returns."""
    options = Handle(library.rf_options_new(), library.rf_options_free)
    error = ctypes.create_string_buffer(ERROR_BYTES)
    said: list[bytes] = []
    listener = WARN(lambda _, text: said.append(text))
    library.rf_options_on_warning(options, listener, None)
    made: list[Handle] = []

    def work(_held: object = listener) -> None:
        if pointer := function(*arguments, options, error):
            made.append(Handle(pointer, release))

    with ExitStack() as cleanup:
        set_options(options, with_files(keywords, cleanup), kind)
        interruptibly(work, lambda: library.rf_options_cancel(options))
    for text in dict.fromkeys(said):
        warnings.warn(in_keywords(text.decode(errors="replace")), RayflowWarning, stacklevel=levels_to_caller())
    if not made:
        raise failure(error.value.decode(errors="replace"))
    return made[0]
