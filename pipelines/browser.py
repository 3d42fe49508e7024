"""Drives headless Chromium through its DevTools pipe, for the live map's tests and benchmarks."""

import base64
import json
import os
import subprocess
import time
from pathlib import Path
from typing import Any

PATIENCE = 60  # seconds
COMMAND = "chromium --headless --no-sandbox --disable-gpu --user-data-dir=profile --remote-debugging-pipe"
OFFLINE = "--no-proxy-server --disable-background-networking '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'"


class Browser:
    """One page, on a laptop's screen. Downloads go to the working folder."""

    def __init__(self, address: str) -> None:
        command = f"exec {COMMAND} {OFFLINE} 3<&0 4>&1 </dev/null >/dev/null 2>&1"
        self.process = subprocess.Popen(["sh", "-c", command], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0)
        self.unread, self.count, self.session = b"", 0, ""
        self.errors: list[Any] = []
        self.send("Browser.setDownloadBehavior", behavior="allow", downloadPath=os.getcwd())
        page = self.send("Target.createTarget", url="about:blank")["targetId"]
        self.session = self.send("Target.attachToTarget", targetId=page, flatten=True)["sessionId"]
        self.send("Runtime.enable")
        self.send("Emulation.setDeviceMetricsOverride", width=1366, height=768, deviceScaleFactor=1, mobile=False)
        self.send("Page.navigate", url=address)
        self.wait_for("typeof shown !== 'undefined' && shown !== undefined")

    def send(self, method: str, **params: Any) -> Any:
        assert self.process.stdin and self.process.stdout
        self.count += 1
        message = {"id": self.count, "method": method, "params": params}
        self.process.stdin.write(
            json.dumps(message | ({"sessionId": self.session} if self.session else {})).encode() + b"\0"
        )
        while True:
            while b"\0" not in self.unread:
                more = self.process.stdout.read(1 << 20)
                assert more, "Chromium has ended"
                self.unread += more
            text, _, self.unread = self.unread.partition(b"\0")
            answer = json.loads(text)
            if answer.get("method") == "Runtime.exceptionThrown":
                self.errors.append(answer["params"])
            if answer.get("id") == self.count:
                assert "result" in answer, answer
                return answer["result"]

    def run(self, script: str) -> Any:
        answer = self.send("Runtime.evaluate", expression=script, awaitPromise=True, returnByValue=True)
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def wait_for(self, condition: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not self.run(f"(() => {{ try {{ return Boolean({condition}); }} catch {{ return false; }} }})()"):
            assert time.monotonic() < deadline and not self.errors, (condition, self.errors)
            time.sleep(0.01)

    def middle_of(self, selector: str) -> list[float]:
        box = self.run(f"document.querySelector({json.dumps(selector)}).getBoundingClientRect().toJSON()")
        return [box["x"] + box["width"] / 2, box["y"] + box["height"] / 2]

    def drag(self, start: list[float], right: float = 0, down: float = 0) -> None:
        """With no distance, it is a click."""
        moves = [("mouseMoved", 0.5), ("mouseMoved", 1.0)] if right or down else []
        for kind, share in [("mousePressed", 0.0), *moves, ("mouseReleased", 1.0)]:
            x, y = start[0] + share * right, start[1] + share * down
            self.send("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", buttons=1, clickCount=1)

    def click(self, selector: str) -> None:
        self.run(f"document.querySelector({json.dumps(selector)}).scrollIntoView({{block: 'nearest'}})")
        self.drag(self.middle_of(selector))

    def enter(self, name: str, value: float) -> None:
        """Types into a field, and waits until the page shows the answer."""
        self.run(f"Object.assign(document.getElementById('{name}'), {{value: {value}}}).onchange()")

    def screenshot(self, file: str) -> None:
        Path(file).write_bytes(base64.b64decode(self.send("Page.captureScreenshot")["data"]))

    def close(self) -> None:
        self.session = ""
        self.send("Browser.close")
        self.process.communicate()
