"""Prints lib/python/rayflow/_keywords.py from the library's table of options. `make man` runs it."""

import importlib.util
import sys
import textwrap
from pathlib import Path
from typing import Any

HEAD = '''"""Each call's keywords, for editors and type checkers. `make man` writes this from the table of options."""

# fmt: off
from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, TypedDict

from ._fit import Fit
from ._types import Count, File, Number, Numbers, Pattern, Rules
'''
BY_NAME = {"calibration": "File | Fit", "order": "Count | Numbers | range", "material": "Rules", "role": "Rules"}
BY_NAME["layer"] = "Rules"
BY_NAME["scatter"] = "Number | Literal[False]"
BY_ENDING = {"-antenna": "Pattern", "-polarization": "Number", "-weights": "Numbers | Sequence[complex]"}
WIDTH = 110


def type_of(option: Any) -> str:
    if option.name in BY_NAME:
        return BY_NAME[option.name]
    if not option.value:
        return "bool"
    if option.choices:
        choices = textwrap.wrap(", ".join(f'"{choice}"' for choice in option.choices), 90, break_on_hyphens=False)
        return "Literal[" + "\n        ".join(choices) + "]"
    one = "Count" if option.value == "N" else "Numbers" if "," in option.value else "Number"
    if any(word in option.value for word in ("FILE", "TABLE", "FOLDER")):
        one = "File"
    one = next((kind for ending, kind in BY_ENDING.items() if option.name.endswith(ending)), one)
    several = f" | Sequence[{one}]" + (" | Numbers" if one == "Number" else "")
    return one + several if option.repeats else one


def load_options() -> Any:
    """The module alone, since the package's own start needs the file that is being written."""
    folder = Path(__file__).resolve().parents[2] / "lib/python/rayflow"
    spec = importlib.util.spec_from_file_location("rayflow", folder / "__init__.py")
    assert spec
    sys.modules["rayflow"] = importlib.util.module_from_spec(spec)
    return importlib.import_module("rayflow._options")


def print_class(name: str, base: str, options: list[Any], without: str = "") -> None:
    print(f"\n\nclass {name}({base}, total=False):")
    for option in options:
        for keyword in (word for word in option.keywords if word != without):
            print(f"    {keyword}: {type_of(option)} | None")
            print(
                textwrap.fill(f'"""{option.description()}"""', WIDTH, initial_indent="    ", subsequent_indent="    ")
            )


def main() -> None:
    table = load_options()
    call = table.Call
    listed = {kind: [option for option in table.options_of(kind) if option.name != "measured"] for kind in call}
    for kind in (call.REMAP, call.PLAN):
        listed[kind] = [option for option in listed[kind] if option.name != "sites"]  # an argument
    searches = (call.PATHS, call.COVERAGE, call.FIT)
    shared = [option for option in listed[call.PATHS] if all(option in listed[kind] for kind in searches)]
    print(HEAD, end="")
    print_class("SearchKeywords", "TypedDict", shared)
    print_class("MeshKeywords", "TypedDict", listed[call.LOAD], without="materials")  # an argument of from_arrays
    for kind in call:
        own = [option for option in listed[kind] if kind not in searches or option not in shared]
        print_class(f"{kind.name.title()}Keywords", "SearchKeywords" if kind in searches else "TypedDict", own)


if __name__ == "__main__":
    main()
