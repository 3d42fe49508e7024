"""Builds the library and the tools with the Makefile, and puts them in the wheel."""

import os
import subprocess
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

BUILD = "build/python"


class Make(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        jobs = f"-j{os.cpu_count() or 1}"
        subprocess.run(["make", "-s", jobs, f"BUILD={BUILD}", "CUDA=0", "CFLAGS=-O3"], cwd=self.root, check=True)
        built = Path(self.root, BUILD)
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["force_include"][str(built / "librayflow.so.0")] = "rayflow/librayflow.so.0"
        build_data["shared_scripts"].update({str(tool): tool.name for tool in (built / "bin").iterdir()})
