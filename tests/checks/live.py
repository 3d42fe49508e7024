"""netview, on this machine's own server. Usage: live.py CASE."""

import http.client
import json
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from planning import network
from towns import column, near, rows

MARKUP = "<img src=x onerror=alert(1)>"


@contextmanager
def served(*options):
    with subprocess.Popen(
        ["netview", "town.rf", *options], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as server:
        try:
            yield server, server.stdout.readline().strip()
        finally:
            server.kill()


def ask(address, path, body=None, token=None, **headers):
    parts = urlsplit(address)
    connection = http.client.HTTPConnection(parts.hostname, parts.port, timeout=60)
    query = parts.query if token is None else f"token={token}"
    connection.request("GET" if body is None else "POST", f"{path}{'&' if '?' in path else '?'}{query}", body, headers)
    answer = connection.getresponse()
    return answer.status, answer.read().decode(errors="replace")


def guards():
    network()
    with served("-o", "saved.csv") as (server, address):
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[0-9a-f]{32}", address)
        assert ask(address, "/")[0] == 200
        for wrong in ({"token": ""}, {"token": "0" * 32}, {"Host": "example.org"}, {"Origin": "http://example.org"}):
            assert ask(address, "/", **wrong)[0] == ask(address, "/edit", '{"sector": 0, "tilt": 9}', **wrong)[0] == 403
        for path, body, status, text in (
            ("/sites.csv", None, 404, "no such request"),
            ("/file?suffix=/../sites.csv", None, 400, "suffix"),
            ("/cell?cell=1e9", None, 400, "no cell"),
            ("/edit", "{", 400, "JSON object"),
            ("/edit", '{"sector": 99}', 400, "from 0 to 8"),
            ("/edit", '{"sector": 0, "tilt": "low"}', 400, "tilt must be a number"),
            ("/move", '{"sector": 0, "x": 0, "y": 0, "z": -30}', 400, "under the ground"),
            ("/plan", '{"traffic": "sites.csv"}', 400, "takes these options"),
            ("/edit", " " * 65537, 413, "65536"),
        ):
            answer = ask(address, path, body)
            assert answer[0] == status and text in answer[1], (path, answer)
        assert json.loads(ask(address, "/state")[1])["version"] == 1
        for path, body in (
            ("/edit", '{"sector": 0, "tilt": 7}'),
            ("/save", "{}"),
            ("/edit", '{"sector": 0, "tilt": 9}'),
        ):
            assert ask(address, path, body)[0] == 200
        server.send_signal(signal.SIGINT)
        rescued = Path(re.search(r"unsaved changes; their table of sites is in (.*)", server.communicate()[1])[1])
        assert server.returncode == 0
    assert [column(rows(f"cat {table}"), "tilt")[0] for table in ("saved.csv", rescued)] == [7, 9]
    rescued.unlink()
    rescued.parent.rmdir()


def downloaded(name):
    deadline = time.monotonic() + 30
    while not Path(name).exists():
        assert time.monotonic() < deadline, name
        time.sleep(0.05)
    return name


def browser():
    from browser import Browser

    network()
    Path("named.csv").write_text(Path("sites.csv").read_text().replace("E1", MARKUP))
    with served("--sites", "named.csv", "--technology", "lte") as (_, address):
        page = Browser(address)

        def changes(action, *arguments):
            version = page.run("state.version")
            action(*arguments)
            page.wait_for(f"state.version !== {version} && !state.task")

        picture = "[...document.querySelectorAll('canvas.leaflet-tile')].map((tile) => tile.toDataURL()).join()"
        start = page.run(picture)
        page.enter("tilt", 11)
        assert page.run(picture) != start and page.run("state.figures[1] !== state.startFigures[1]")
        changes(page.click, "#undo")
        assert page.run(picture) == start and not page.run("state.unsaved")
        page.enter("tilt", 9)
        changes(page.drag, page.middle_of(".handle"), 60, 60)
        assert 60 < page.run("state.sectors[0].azimuth") < 120
        changes(page.drag, page.middle_of(".mast"), 30, -40)
        page.click("#add")
        changes(page.drag, [800, 660])
        assert page.run("servers.length") == 12
        page.drag([700, 450])
        page.wait_for("document.querySelector('#cell img').naturalWidth && rays.getLayers().length")
        page.run("planner.open = true")
        changes(page.click, "#plan")
        page.click("#accept")
        page.wait_for("!state.proposes && state.unsaved")
        page.run("suffixMenu.value = '.csv'")
        Path("sites.csv").rename("start.csv")
        page.click("#save")
        page.click("#export")
        shown, again = (
            rows(f"cat {downloaded('map.csv')}"),
            rows(f"covmap town.rf --sites {downloaded('sites.csv')} --technology lte -o -"),
        )
        for name in ("power_dbm", "sinr_db"):
            near(column(shown, name), column(again, name), 0.02)
        assert MARKUP in page.run("document.body.innerText") and not page.run("document.querySelector('img[src=x]')")
        assert not page.errors and not page.run("problem.textContent")
        page.close()


def python():
    import rayflow

    network()
    with rayflow.read_prediction("town.rf").view(browser=False, technology="nr") as view:
        assert ask(view.url, "/edit", '{"sector": 1, "power": 30}')[0] == 200
        assert [site["power_dbm"] for site in view.save()[:2]] == [43, 30]


globals()[sys.argv[1]]()
