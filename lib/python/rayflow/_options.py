"""From Python's keywords to the tools' options."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

RENAMED = {"step": "grid", "frequency": "freq", "materials": "material"}
JOINED_BY = {"order": "-", "tx-array": "x", "rx-array": "x"}
ONE_VALUE_EACH = ("power", "material", "tx-antenna", "rx-antenna", "tx-polarization", "rx-polarization")


def is_list(value: Any) -> bool:
    return isinstance(value, (list, tuple, range)) or (isinstance(value, np.ndarray) and value.ndim > 0)


def text_of(name: str, value: Any) -> str:
    if isinstance(value, (bool, np.bool_)):
        return str(int(value))
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if not is_list(value):
        return str(value)
    if name.endswith("-weights"):
        value = np.asarray(value, complex).ravel().view(float)
    if isinstance(value, range):
        value = (value[0], value[-1])
    return ",".join(map(str, value)).replace(",", JOINED_BY.get(name, ","), 1)


def option_texts(keywords: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """None leaves an option out, and a list of values repeats it."""
    for keyword, value in keywords.items():
        name = RENAMED.get(keyword, keyword).replace("_", "-")
        if isinstance(value, Mapping):
            values = [f"{key}={text_of(name, item)}" for key, item in value.items()]
        elif is_list(value) and (name in ONE_VALUE_EACH or any(is_list(v) or isinstance(v, str) for v in value)):
            values = list(value)
        else:
            values = [] if value is None else [value]
        for item in values:
            yield name, text_of(name, item)
