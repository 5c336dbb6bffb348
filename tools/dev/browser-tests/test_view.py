"""What a designer does with the live page."""

import re
import shutil
from contextlib import contextmanager
from pathlib import Path

import sources
from playwright.sync_api import expect

TEST_FONTS = Path(__file__).parents[3] / "testdata/fonts"

MEASURE = """image => {
  const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext("2d");
  canvas.drawImage(image, 0, 0);
  const { data } = canvas.getImageData(0, 0, image.naturalWidth, image.naturalHeight);
  const reds = data.filter((_, index) => index % 4 === 0);
  return {
    ink: reds.reduce((sum, level) => sum + (255 - level) / 255, 0),
    levels: new Set(reds).size,
    coloured: reds.some((red, index) => red !== data[4 * index + 2]),
    density: image.naturalWidth / image.getBoundingClientRect().width,
  };
}"""


def specimen(page):
    return page.locator("#specimen img").evaluate(MEASURE)


@contextmanager
def redrawn(page):
    """Waits for what is done inside to change the specimen."""
    image = page.locator("#specimen img")
    before = image.get_attribute("src")
    yield
    expect(image).not_to_have_attribute("src", before)


def test_typed_text_is_drawn_for_the_screens_own_pixels(page, view, font):
    view(font, "#size=100")
    page.locator("#text").fill("")
    page.keyboard.type("III")
    expect(page.locator("#specimen img")).to_have_attribute("alt", "III")
    stem = 80 * 700 - 2 * (2 / 3 * 4 * 700)
    drawn = specimen(page)
    assert abs(drawn["ink"] / (3 * stem * (200 / 1000) ** 2) - 1) < 0.005
    assert drawn["density"] == 2
    expect(page.locator("#waterfall img")).to_have_count(14)

    page.keyboard.type("é")
    expect(page.locator("#text-note")).to_contain_text("U+00E9")


def test_dragging_an_axis_makes_the_text_bolder_and_the_address_keeps_it(page, view, font):
    view(font, "#text=I")
    regular = specimen(page)["ink"]
    box = page.locator("#axes [type=range]").bounding_box()
    page.mouse.move(box["x"] + 7, box["y"] + 10)
    with redrawn(page):
        page.mouse.down()
        page.mouse.move(box["x"] + box["width"], box["y"] + 10, steps=12)
        page.mouse.up()
    expect(page.locator("#instance option:checked")).to_have_text("Bold")
    expect(page).to_have_url(re.compile("wght%3D700"))

    page.reload()
    expect(page.locator("#axes [type=number]")).to_have_value("700")
    assert 2 < specimen(page)["ink"] / regular < 2.1


def test_features_modes_hinting_and_theme_change_the_picture(page, view, font):
    view(font, "#text=I&size=21")
    assert specimen(page)["levels"] > 2 and not specimen(page)["coloured"]
    for button in ["ss01", "Auto", "LCD"]:
        with redrawn(page):
            page.get_by_role("button", name=button, exact=True).click()
    expect(page.locator("#specimen a")).to_have_attribute("title", "H")
    assert specimen(page)["coloured"]
    with redrawn(page):
        page.get_by_role("button", name="1-bit").click()
    light = specimen(page)
    assert light["levels"] == 2
    with redrawn(page):
        page.keyboard.press("d")
    assert specimen(page)["ink"] > 2 * light["ink"]


def test_a_clicked_glyph_opens_with_its_layers_pixels_and_measures(page, view, font):
    view(font, "#view=grid")
    page.get_by_role("option", name="H", exact=True).click()
    expect(page.locator("#glyph-name")).to_have_text("H")
    expect(page.locator("#slight tbody td:nth-child(3)")).to_have_text(["4.0"] * 4)
    expect(page.locator("#findings")).to_contain_text("overlap")
    expect(page.locator("#drawing .fill image")).to_be_visible()
    expect(page.locator("#pixels .pixels")).to_be_visible()
    expect(page.locator("#drawing .comb")).to_have_count(1)
    page.get_by_label("Curvature comb").uncheck()
    expect(page.locator("#drawing .comb")).to_have_count(0)
    page.go_back()
    expect(page.locator("#grid")).to_be_visible()


def test_the_keyboard_alone_finds_and_inspects_a_glyph(page, view, font):
    view(font)
    page.keyboard.type("/U+49\n")
    expect(page.locator("#glyph-name")).to_have_text("I")
    page.keyboard.press("e")
    expect(page.locator("#drawing .legend")).to_contain_text("×5")
    page.keyboard.press("+")
    expect(page.locator("#zoom")).to_have_text("125%")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#glyph-name")).to_have_text("H")
    page.keyboard.press("Escape")
    expect(page.locator("#grid")).to_be_focused()


def test_names_stay_text(page, view, font):
    view(font, "#view=grid")
    expect(page.locator("#family")).to_have_text(sources.FAMILY)
    page.get_by_role("option", name=sources.AWKWARD_GLYPH).click()
    expect(page.locator("#drawing svg")).to_have_attribute("aria-label", sources.AWKWARD_GLYPH)
    expect(page.locator("body script")).to_have_count(0)


def test_the_largest_font_keeps_few_cells_in_the_page(page, view):
    view(TEST_FONTS / "65535-glyphs.woff", "#view=grid")
    expect(page.locator("#count")).to_have_text("65,535 glyphs")
    page.keyboard.press("End")
    expect(page.locator("#cell-65534")).to_be_in_viewport()
    expect(page.locator(".row:has(#cell-65534) img")).to_be_visible()
    assert page.locator(".cell").count() < 200


def test_a_replaced_file_shows_with_its_changes_marked(page, view, font, versions):
    view(font, "#text=HI&size=90")
    before = specimen(page)["ink"]
    with redrawn(page):
        font.with_suffix(".new").write_bytes(versions[1])
        font.with_suffix(".new").replace(font)
    assert specimen(page)["ink"] < before
    expect(page.locator("#specimen a.changed")).to_have_attribute("title", "I")
    expect(page.locator("#text")).to_have_value("HI")
    page.get_by_role("button", name="1 glyph changed").click()
    expect(page.locator(".cell")).to_have_text(["I"])


def test_a_broken_save_keeps_the_last_good_font_until_it_is_mended(page, view, font, versions):
    view(font, "#text=I")
    good = specimen(page)["ink"]
    font.write_bytes(versions[1][: len(versions[1]) // 2])
    expect(page.locator("#problem")).to_contain_text("truncated")
    with redrawn(page):
        page.locator("#text").fill("II")
    assert abs(specimen(page)["ink"] / good - 2) < 0.01

    shutil.rmtree(font.parent)
    expect(page.locator("#problem")).to_contain_text("no such file")
    with redrawn(page):
        font.parent.mkdir()
        font.write_bytes(versions[1])
    expect(page.locator("#problem")).to_be_hidden()


def test_a_source_is_read_again_when_one_of_its_masters_is_saved(page, view, tmp_path):
    view(sources.write_family(tmp_path), "#view=glyph&glyph=I&variations=wght%3D700")
    sagittas = page.locator("#slight tbody td:nth-child(3)")
    expect(sagittas).to_have_text(["4.0", "4.0"])
    sources.write_i(tmp_path / "masters/Bold.ufo", width=160, bow=7)
    expect(sagittas).to_have_text(["7.0", "7.0"])
    expect(page.locator("#glyph-changed")).to_be_visible()

    (tmp_path / "masters/Bold.ufo/glyphs/I_.glif").write_text("<glyph")
    expect(page.locator("#problem")).to_contain_text("I_.glif, line 1")
    expect(sagittas).to_have_text(["7.0", "7.0"])


def test_the_page_says_when_the_program_has_stopped(page, view, font):
    view(font).kill()
    expect(page.locator("#status")).to_have_text("Not connected")
