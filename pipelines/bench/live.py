"""How soon the live map shows a change, in headless Chromium. Usage: live.py PREDICTION. Writes live.csv here."""

import subprocess
import sys
import time
from collections.abc import Iterator
from statistics import median

from browser import Browser
from measure import Row, row, write_rows

PAINTED = "new Promise((done) => requestAnimationFrame(() => setTimeout(done)))"


def rows(page: Browser) -> Iterator[Row]:
    tilts, moves = [], []
    for tilt in range(1, 8):
        start = time.monotonic()
        page.enter("tilt", tilt)
        page.run(PAINTED)
        tilts.append(time.monotonic() - start)
    page.screenshot("live.png")
    for _ in range(3):
        version, start = page.run("state.version"), time.monotonic()
        page.drag(page.middle_of(".mast"), 15, -15)
        page.wait_for(f"state.version > {version}")
        page.run(PAINTED)
        moves.append(time.monotonic() - start)
    yield row("a tilt shows, in ms", 1000 * median(tilts), "<= 200")
    yield row("a moved mast shows, in s", median(moves), "<= 3")


if __name__ == "__main__":
    with subprocess.Popen(["netview", "--quiet", sys.argv[1]], stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        try:
            browser = Browser(server.stdout.readline().strip())
            write_rows("live.csv", rows(browser))
            browser.close()
        finally:
            server.terminate()
