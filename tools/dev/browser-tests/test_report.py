"""What a reviewer does with the report of `arcglyph diff`."""

import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect

TEST_FONTS = Path(__file__).parents[3] / "testdata/fonts"

COLOURED_PIXELS = """canvas => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((red, index) => index % 4 === 0 && red !== data[index + 2]).length;
}"""


@pytest.fixture
def report(program, page, tmp_path):
    """Opens the report on two test fonts."""

    def show(old, new):
        path = tmp_path / "changes.html"
        command = [program, "diff", TEST_FONTS / old, TEST_FONTS / new, "--font-size", "100", "--report", path]
        assert subprocess.run(command, capture_output=True, check=False).returncode == 1
        page.goto(path.as_uri())

    return show


def test_the_overlay_colours_the_change_and_blinks(page, report):
    report("release-1.ttf", "release-2.ttf")
    card = page.locator("article").first
    expect(card.locator("h2")).to_have_text("</script><b>")
    overlay = card.locator("canvas").nth(2)
    assert overlay.evaluate(COLOURED_PIXELS) == 3 * 10

    page.keyboard.press("b")
    for version in ["new", "old"]:
        expect(card.locator("figcaption").nth(2)).to_have_text(f"Blink: {version}")
    assert overlay.evaluate(COLOURED_PIXELS) == 0

    outlines = card.locator("svg")
    whole = outlines.get_attribute("viewBox")
    outlines.click()
    expect(outlines).not_to_have_attribute("viewBox", whole)


def test_changes_are_filtered_by_kind_and_by_character(page, report):
    report("release-1.ttf", "release-2.ttf")
    page.get_by_role("searchbox").fill("ä")
    expect(page.locator("h2")).to_have_text(["a"])
    page.get_by_role("searchbox").fill("")
    page.get_by_role("button", name="Removed").click()
    expect(page.locator("h2")).to_have_text(["z"])


def test_a_long_list_comes_a_page_at_a_time(page, report):
    report("plain.ttf", "65535-glyphs.woff")
    page.get_by_role("button", name="Next page").click()
    expect(page.locator("#range")).to_contain_text("41–80 of 655")
    expect(page.locator("article")).to_have_count(40)


def test_a_moved_mark_is_drawn_with_only_the_mark_highlighted(page, report):
    report("layout-1.ttf", "layout-2.ttf")
    page.get_by_role("button", name="Marks 1").click()
    expect(page.locator("article h2")).to_have_text("x + U+0301: moved 120 right")
    overlay = page.locator("article svg.both")
    old, new = (overlay.locator(f".focus.{side}").evaluate("path => path.getBBox().x") for side in ["old", "new"])
    assert new - old == 120
    assert overlay.locator(".rest").evaluate("path => path.getBBox().width") == 300
