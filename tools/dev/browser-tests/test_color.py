"""Colour fonts on the live page and in the report."""

import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Page, expect
from test_view import TEST_FONTS, redrawn

COLOURS = """source => {
  const [width, height] = [source.naturalWidth ?? source.width, source.naturalHeight ?? source.height];
  const canvas = new OffscreenCanvas(width, height).getContext("2d");
  canvas.drawImage(source, 0, 0);
  const { data } = canvas.getImageData(0, 0, width, height);
  return [...new Set(Array.from({ length: width * height }, (_, i) => data.slice(4 * i, 4 * i + 3).join()))];
}"""


def test_the_palette_menu_recolours_the_text(page: Page, view: Callable, font: Path) -> None:
    shutil.copy(TEST_FONTS / "color-1.ttf", font)
    view(font, "#text=B")
    specimen, menu = page.locator("#specimen img"), page.get_by_label("Palette")
    assert "255,0,0" in specimen.evaluate(COLOURS)
    with redrawn(page):
        menu.select_option(label="1: Light, for dark")
    assert "0,255,0" in specimen.evaluate(COLOURS)
    expect(page.locator("#swatches span").first).to_have_attribute("title", "#00ff00")
    with redrawn(page):
        menu.select_option(label="No colour")
    assert all(len(set(colour.split(","))) == 1 for colour in specimen.evaluate(COLOURS))


def test_a_save_that_changes_only_a_palette_is_marked(page: Page, view: Callable, font: Path) -> None:
    shutil.copy(TEST_FONTS / "color-1.ttf", font)
    view(font)
    expect(page.locator("#specimen img")).to_be_visible()
    shutil.copy(TEST_FONTS / "color-1-recolored.ttf", font)
    expect(page.locator("#changes")).to_contain_text("1 glyph")


def test_the_report_shows_colour_glyphs_in_colour(program: str, page: Page, tmp_path: Path) -> None:
    path = tmp_path / "changes.html"
    command = [program, "diff", TEST_FONTS / "color-1.ttf", TEST_FONTS / "color-2.ttf", "--report", path]
    assert subprocess.run(command, capture_output=True, check=False).returncode == 1
    page.goto(path.as_uri())
    colours = page.locator("article canvas").first.evaluate(COLOURS)
    assert any(len(set(colour.split(","))) == 3 for colour in colours)
