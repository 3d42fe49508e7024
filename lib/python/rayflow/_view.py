"""A live map, which netview serves."""

import os
import shutil
import subprocess
import tempfile
import urllib.request
import weakref
import webbrowser
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ._errors import Error
from ._options import text_of
from ._plan import rows_of


def find_netview() -> str:
    """That of the wheel, of the library's build, or of the path."""
    here = Path(__file__).resolve().parent
    folders = [here / "bin", Path(os.environ.get("RAYFLOW_LIBRARY", here)).parent / "bin", here / "../../../build/bin"]
    found = shutil.which("netview", path=os.pathsep.join([*map(str, folders), os.environ.get("PATH", "")]))
    if not found:
        raise Error("netview is not on the path; install rayflow's tools")
    return found


def stop(server: "subprocess.Popen[str]") -> None:
    server.terminate()
    server.communicate()


class View:
    """A running live map at `url`. It ends with close(), with a `with` block, or with the program."""

    def __init__(self, save: Callable[[Path], None], options: Mapping[str, Any], browser: bool) -> None:
        flags = [
            f"--{key.replace('_', '-')}={text_of(key, value)}" for key, value in options.items() if value is not None
        ]
        with tempfile.TemporaryDirectory() as folder:
            save(path := Path(folder, "prediction.rf"))
            server = subprocess.Popen([find_netview(), path, *flags], stdout=subprocess.PIPE, text=True)
            self.close = weakref.finalize(self, stop, server)
            self.url = server.stdout.readline().strip() if server.stdout else ""
        if not self.url:
            raise Error("netview did not start; its message is on standard error")
        RUNNING.append(self)
        if browser:
            webbrowser.open(self.url)

    def __repr__(self) -> str:
        return f"<View at {self.url}>"

    def __enter__(self) -> "View":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def save(self) -> list[dict[str, Any]]:
        """Saves the sites as the page's button does, and gives them as Prediction.coverage() takes them."""
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(self.url.replace("/?", "/save?"), b"{}") as answer:
            return rows_of(answer.read())


RUNNING: list[View] = []  # so that a page stays up when nothing else holds it
