"""Driving the dashboard in Chromium, on a server of its own."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.support.shared import ROOT

expect.set_options(timeout=60_000)
CHROMIUM = os.environ.get("CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
_FLAGS = [
    "--disable-gpu",
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
_QUIET_FOR = """milliseconds => {
    const root = document.querySelector('[data-testid=stApp]');
    const busy = !root || root.dataset.testScriptState !== 'notRunning'
        || document.querySelector('[data-stale=true], [data-testid=stSkeleton], .lr-chart > div:empty');
    if (busy || !window.lastBusy) window.lastBusy = performance.now();
    return performance.now() - window.lastBusy > milliseconds;
}"""


def free_port():
    """Return a port on the loopback address that nothing is listening on."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def listening(command, port, **options):
    """Run a server of ours until the block ends."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, **options)
    try:
        deadline = time.monotonic() + 90
        while True:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            assert process.poll() is None, f"{command} ended"
            assert time.monotonic() < deadline, f"{command} did not start"
            time.sleep(0.1)
        yield process
    finally:
        process.kill()
        process.wait()


@contextmanager
def serve(data_folder, *options, port=None, command=(sys.executable, "-m", "linerisk"), cwd=ROOT, **settings):
    """Start the dashboard with these environment variables, and give its address."""
    port = port or free_port()
    arguments = [*command, "--server.port", str(port), "--server.headless", "true", *options]
    with listening(arguments, port, cwd=cwd, env={**os.environ, **settings, "LINERISK_DATA": str(data_folder)}):
        yield f"http://127.0.0.1:{port}"


def launch(playwright):
    """Start a Chromium that can reach only the loopback address."""
    return playwright.chromium.launch(executable_path=CHROMIUM, args=_FLAGS)


class Planner:
    """One user with a separate browser profile. `page` is the Playwright page."""

    def __init__(self, browser, address, width=1366, height=768, **context):
        self.address = address
        self.page = browser.new_context(viewport={"width": width, "height": height}, **context).new_page()
        self.page.set_default_timeout(60_000)
        self.outside_requests = []
        self.page.on("request", self._watch)

    def _watch(self, request):
        if request.url.startswith("http") and urlsplit(request.url).hostname != "127.0.0.1":
            self.outside_requests.append(request.url)

    def open(self, path=""):
        self.page.goto(path if path.startswith("http") else f"{self.address}/{path}")
        self.page.locator("h1").first.wait_for()
        return self.settle()

    def settle(self, milliseconds=400):
        """Wait until the page has been idle for this long, and check that it shows no exception."""
        self.page.evaluate("window.lastBusy = 0")
        self.page.wait_for_function(_QUIET_FOR, arg=milliseconds, polling=30)
        assert not self.page.get_by_test_id("stException").all_text_contents()
        return self

    def go(self, title, quiet_ms=400):
        """Open a page through the navigation."""
        self.page.get_by_test_id("stSidebarNav").get_by_text(title, exact=True).click()
        expect(self.page.locator("h1").first).to_contain_text(title)
        return self.settle(quiet_ms)

    def pages(self):
        """Return the titles in the navigation."""
        return self.page.get_by_test_id("stSidebarNavLink").get_by_test_id("stMarkdownContainer").all_inner_texts()

    def type(self, label, text):
        box = self.page.get_by_role("textbox", name=label).first
        box.fill(text)
        box.press("Enter")
        return self.settle()

    def choose(self, label, option):
        box = self.page.get_by_role("combobox", name=label).first
        box.click()
        box.fill(option)
        self.page.get_by_role("option", name=option).first.click()
        return self.settle()

    def click(self, label, quiet_ms=400):
        self.page.get_by_role("button", name=label).first.click()
        return self.settle(quiet_ms)

    def open_advanced(self):
        """Open the Advanced panel, or close it if it is open."""
        self.page.get_by_text("Advanced", exact=True).click()
        return self.settle()

    def open_tab(self, label):
        self.page.get_by_role("tab", name=label, exact=True).click()
        return self.settle()

    def upload(self, files, within=None):
        self.start_upload(files, within)
        expect(self.page.get_by_test_id("stFileChip")).to_have_count(0)
        return self.settle(1000)

    def start_upload(self, files, within=None):
        """Drop {name: content} on the first uploader of the page, or of a part of it."""
        payload = [{"name": name, "mimeType": "text/csv", "buffer": content} for name, content in files.items()]
        (within or self.page.get_by_test_id("stMain")).locator("input[type=file]").first.set_input_files(payload)

    def download(self, label):
        """Click a download button, and return the contents of the file."""
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=label).first.click()
        return started.value.path().read_bytes()

    @property
    def sentence(self):
        return self.page.get_by_test_id("stMain").locator("h3").first

    @property
    def error(self):
        return self.page.get_by_test_id("stAlertContentError").first
