"""The playground in headless Chromium, beside the native program on the same request."""

import gzip
import json
import shutil
import threading
from collections.abc import Iterator
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlencode

from playwright.sync_api import Browser, Page, sync_playwright

from processes import RESREPL, Run, best, run, timed
from table import Row

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "target/playground"
SCRIPTS = {
    "the main example, as a slider reruns it": (ROOT / "examples/compare.res").read_text(),
    "`solve`, 400 roots": "solve(random_system(2, 20)).distinct",
    "`compare`, degree 8": "compare(random_system(2, 8))",
}


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


def compressed(path: Path) -> int:
    return len(path.read_bytes() if path.suffix == ".gz" else gzip.compress(path.read_bytes()))


def result(page: Page) -> Run:
    """With the time that the page reports."""
    status = page.locator("#status", has_text="Done").inner_text()
    return Run(float(status.split()[2]), 0, status, True)


def again(page: Page) -> Run:
    page.locator("#status").evaluate("status => { status.textContent = '' }")
    page.locator("#run").click()
    return result(page)


def visit(browser: Browser, address: str) -> Page:
    """As a new visitor, with nothing cached."""
    page = browser.new_page()
    page.goto(address)
    result(page)
    return page


def playground() -> Iterator[Row]:
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=str(FOLDER)))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    address = f"http://127.0.0.1:{server.server_port}/"
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=shutil.which("chromium"))
        seconds, _ = timed(lambda: visit(browser, address).close())
        size = sum(map(compressed, FOLDER.iterdir())) / 1e6
        yield Row(f"the first result, from {size:.1f} MB compressed", Run(seconds, 0, "", True))
        for name, code in SCRIPTS.items():
            page = visit(browser, f"{address}#{urlencode({'script': code})}")
            native = best(partial(run, [RESREPL, "--page-request"], json.dumps({"kind": "run", "code": code})))
            assert native.succeeded
            yield Row(name, best(partial(again, page)), "native", native.seconds)
            page.close()
    server.shutdown()
