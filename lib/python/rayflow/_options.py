"""The library's table of options, in Python's words: keywords, their documentation, and their values as text."""

import difflib
import inspect
import os
import re
import textwrap
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cache
from typing import Any, TypeVar

import numpy as np

from ._errors import KeywordError
from ._library import arrays_of, decoded, library, result_at

Function = TypeVar("Function", bound=Callable[..., Any])
ALIASES = {"step": "grid", "frequency": "freq", "materials": "material"}
JOINED_BY = {"order": "-", "tx-array": "x", "rx-array": "x"}
ONE_VALUE_EACH = (
    "power",
    "material",
    "layer",
    "tx-antenna",
    "rx-antenna",
    "tx-polarization",
    "rx-polarization",
    "output",
)
FROM_SIONNA = {
    "max_depth": "order=(0, N)",
    "los": "order=(1, N) to leave out the line of sight",
    "specular_reflection": "reflections=0 to leave them out",
    "diffuse_reflection": "scatter=S, with a coefficient such as 0.5",
    "scattering_coefficient": "scatter=S",
    "refraction": "transmissions=N",
    "diffraction": "diffractions=1",
    "edge_diffraction": "diffractions=1, which includes free edges",
    "cell_size": "step=METRES",
    "center": "area=(x0, y0, x1, y1)",
    "size": "area=(x0, y0, x1, y1)",
    "num_time_steps": "time_steps=N",
    "power_dbm": "power=DBM",
    "samples_per_src": "nothing in its place, since the search sends no random rays",
    "samples_per_tx": "nothing in its place, since the search sends no random rays",
    "max_num_paths_per_src": "within=DB to leave out faint paths",
    "synthetic_array": "nothing in its place, since every array is synthetic",
}
UNITS = {
    "HZ": "hertz",
    "DB": "dB",
    "DB|none": "dB",
    "DBM": "dBm",
    "METRES": "metres",
    "STEP": "metres",
    "Z": "metres",
    "MM_PER_HOUR": "mm/h",
    "X0,Y0,X1,Y1": "metres",
    "W,S,E,N": "degrees",
    "LAT,LON": "degrees",
    "YAW,PITCH,ROLL": "degrees",
}


class Call(IntEnum):
    """The columns of the table's `calls`."""

    LOAD = 0
    PATHS = 1
    COVERAGE = 2
    FIT = 3
    SAVE = 4
    PREDICT = 5
    REMAP = 6
    PLAN = 7


CALL_NAMES = ("load()", "paths()", "coverage()", "fit()", "save()", "predict()", "Prediction.coverage()", "plan()")


@dataclass(frozen=True)
class Option:
    name: str  # as the tools have it
    value: str  # its name in their help; empty for a switch
    help: str
    repeats: bool
    calls: tuple[bool, ...]

    @property
    def keywords(self) -> list[str]:
        return [self.name.replace("-", "_"), *(alias for alias, name in ALIASES.items() if name == self.name)]

    @property
    def choices(self) -> list[str]:
        return self.value.split("|") if re.fullmatch(r"[a-z-]+(\|[a-z-]+)+", self.value) else []

    def description(self) -> str:
        """Its help, after its form and its unit."""
        form = " | ".join(map(repr, self.choices)) or (f"({self.value})" if "," in self.value else self.value)
        unit = f", in {UNITS[self.value]}" if self.value in UNITS else ""
        text = in_keywords(self.help).replace("repeatable", "may be a list").replace("repeat it", "give a list")
        return f"{form or 'True or False'}{unit}: {text}"


@cache
def options() -> dict[str, Option]:
    table = arrays_of(result_at(library.rf_options_list()))
    texts = (decoded(table[column]) for column in ("name", "value", "help"))
    rows = zip(*texts, table["repeats"].tolist(), map(tuple, table["calls"].tolist()), strict=True)
    return {row[0]: Option(*row) for row in rows}


def options_of(call: Call) -> list[Option]:
    return [option for option in options().values() if option.calls[call]]


def in_keywords(message: str) -> str:
    """Turns the tools' flags in a message into keywords, and a flag's value into Python's."""

    def keyword(flag: re.Match[str]) -> str:
        option, value = options().get(flag["name"]), flag["value"]
        if flag["name"] in ("tx", "rx"):
            return flag["name"] + (value or "")
        if not option:
            return flag[0]
        word = "step" if option.name == "grid" else option.keywords[0]
        if not option.value:
            return f"{word}=True{value or ''}"
        if value and re.fullmatch(r" (-?[\d.]+|[A-Z]+)", value):
            return f"{word}={value[1:]}"
        if value and (value[1:] in option.choices or value[1].isdigit()):
            return f"{word}={value[1:]!r}"
        return word + (value or "")

    flag = r"(?:scenegen(?:'s)? )?(?<![\w/-])--(?P<name>[a-z]+(?:-[a-z]+)*)(?P<value> [\w.-]*\w)?"
    return re.sub(flag, keyword, message)


def unknown_keyword(keyword: str, option: Option | None, call: Call) -> KeywordError:
    advice = "help() lists those that it has"
    close = difflib.get_close_matches(keyword, [word for option in options_of(call) for word in option.keywords], 1)
    if keyword in FROM_SIONNA and call != Call.LOAD:
        advice = f"that is Sionna's name, and here you give {FROM_SIONNA[keyword]}"
    elif option:
        advice = f"give it to {' or '.join(CALL_NAMES[other] for other in Call if option.calls[other])}"
    elif close:
        advice = f"did you mean {close[0]!r}?"
    return KeywordError(f"{CALL_NAMES[call]} has no keyword {keyword!r}; {advice}")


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
    if isinstance(value, range) and value:
        value = (value[0], value[-1])
    return ",".join(map(str, value)).replace(",", JOINED_BY.get(name, ","), 1)


def values_of(option: Option, value: Any) -> list[Any]:
    """None leaves an option out, and a list of values repeats it."""
    if isinstance(value, Mapping):
        return [f"{key}={text_of(option.name, item)}" for key, item in value.items()]
    if is_list(value) and (option.name in ONE_VALUE_EACH or any(is_list(v) or isinstance(v, str) for v in value)):
        return list(value)
    if isinstance(value, (bool, np.bool_)) and option.value and option.value != "N":
        raise KeywordError(f"{option.keywords[0]} takes a value, not {value}. {option.description()}")
    return [] if value is None else [value]


def option_texts(keywords: Mapping[str, Any], call: Call) -> Iterator[tuple[str, str, str]]:
    """Each keyword, with the name and a value that the library takes for it."""
    for keyword, value in keywords.items():
        option = options().get(ALIASES.get(keyword, keyword).replace("_", "-"))
        if value is None:
            continue
        if not option or not option.calls[call]:
            raise unknown_keyword(keyword, option, call)
        if option.name == "scatter" and isinstance(value, (bool, np.bool_)) and not value:
            yield keyword, "no-scatter", "1"
            continue
        for item in values_of(option, value):
            yield keyword, option.name, text_of(option.name, item)


def documented(call: Call, typed: type) -> Callable[[Function], Function]:
    """Puts a call's keywords in its signature and its help. `typed` has their types."""

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        parameters = [each for each in signature.parameters.values() if each.kind != each.VAR_KEYWORD]
        lines = [inspect.cleandoc(function.__doc__ or ""), "", "Keywords, where None means the default:"]
        for option in options_of(call):
            words = [word for word in option.keywords if word not in signature.parameters]
            for word in words:
                kind = typed.__annotations__.get(word, inspect.Parameter.empty)
                kind = getattr(kind, "__forward_arg__", kind)
                parameters.append(
                    inspect.Parameter(word, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=kind)
                )
            if words:
                lines += ["", f"    {' or '.join(words)}", textwrap.indent(option.description(), " " * 8)]
        function.__doc__ = "\n".join(lines)
        function.__dict__["__signature__"] = signature.replace(parameters=parameters)
        return function

    return decorate
