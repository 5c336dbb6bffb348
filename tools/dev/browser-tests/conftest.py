"""The program, the browser and the fonts that the tests share. Run them with .ci/browser."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
import sources
from playwright.sync_api import expect, sync_playwright

# Generous, as nothing here measures time.
expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def program():
    return os.environ["ARCGLYPH"]


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = shutil.which(os.environ.get("CHROMIUM", "chromium"))
        assert chromium, "install Chromium, or name it in CHROMIUM"
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture(scope="session")
def versions(tmp_path_factory):
    """The compiled family, and the same with a deeper bow in its I."""
    folder = tmp_path_factory.mktemp("versions")
    designspace = sources.write_family(folder)

    def compiled():
        subprocess.run(["fontc", designspace, "-o", "font.ttf"], cwd=folder, check=True)
        return (folder / "font.ttf").read_bytes()

    first = compiled()
    sources.write_i(folder / "masters/Regular.ufo", width=80, bow=12)
    return first, compiled()


@pytest.fixture
def font(tmp_path, versions) -> Path:
    path = tmp_path / "build/Bow.ttf"
    path.parent.mkdir()
    path.write_bytes(versions[0])
    return path


@pytest.fixture
def page(browser):
    """A page on a dense screen. A script error, an alert or a request to elsewhere fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 800}, device_scale_factor=2)
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("console", lambda entry: "Content Security Policy" in entry.text and faults.append(entry.text))
    local = ("http://127.0.0.1:", "data:", "file:")
    page.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
    yield page
    context.close()
    assert faults == []


@pytest.fixture
def view(program, page):
    """Starts `arcglyph view` on a font, opens its page, and gives the process."""
    servers = []

    def start(font, fragment=""):
        server = subprocess.Popen([program, "view", font, "--port", "0"], stdout=subprocess.PIPE, text=True)
        servers.append(server)
        page.goto(server.stdout.readline().strip() + fragment)
        expect(page.locator("#family")).not_to_be_empty()
        return server

    yield start
    for server in servers:
        server.kill()
        server.communicate()
