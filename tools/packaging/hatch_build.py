"""Builds the library and the tools with the Makefile, and puts them in the wheel with the manual."""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

BUILD = "build/python"


def as_text(page: Path) -> bytes:
    """A manual page without its markup, if there is a program to set it."""
    for command in (["mandoc", "-Tutf8"], ["groff", "-man", "-t", "-Tutf8", "-P-c"]):
        if shutil.which(command[0]) and (text := subprocess.run([*command, page], capture_output=True).stdout):
            return re.sub(".\b", "", text.decode()).encode()
    return page.read_bytes()


def add_manual(root: Path, built: Path, build_data: dict[str, Any]) -> None:
    folder = built / "manual"
    folder.mkdir(exist_ok=True)
    for page in root.glob("man/*.[137]"):
        (folder / f"{page.stem}.txt").write_bytes(as_text(page))
        build_data["shared_data"][str(page)] = f"share/man/man{page.suffix[1:]}/{page.name}"
    for page in root.glob("man/*.md"):
        shutil.copy(page, folder)
    build_data["force_include"].update({str(page): f"rayflow/manual/{page.name}" for page in folder.iterdir()})


def add_tools(root: Path, built: Path, build_data: dict[str, Any]) -> None:
    """Tools that are to find bundled libraries must lie beside them, so then a launcher takes their place."""
    (built / "launchers").mkdir(exist_ok=True)
    for tool in (built / "bin").iterdir():
        script = tool
        if os.environ.get("RAYFLOW_BUNDLE"):
            build_data["force_include"][str(tool)] = f"rayflow/bin/{tool.name}"
            script = Path(shutil.copy(root / "tools/packaging/launcher.py", built / "launchers" / tool.name))
        build_data["shared_scripts"][str(script)] = tool.name


class Make(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        jobs = f"-j{os.cpu_count() or 1}"
        subprocess.run(["make", "-s", jobs, f"BUILD={BUILD}", "CUDA=0", "CFLAGS=-O3"], cwd=self.root, check=True)
        root, built = Path(self.root), Path(self.root, BUILD)
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["force_include"][str(built / "librayflow.so.0")] = "rayflow/librayflow.so.0"
        add_tools(root, built, build_data)
        add_manual(root, built, build_data)
