"""The live page on several fonts, on masters, and on shaping."""

import shutil
from collections.abc import Callable
from pathlib import Path

import sources
from playwright.sync_api import Page, expect
from test_view import MEASURE, TEST_FONTS


def inks(page: Page) -> list[float]:
    return [image.evaluate(MEASURE)["ink"] for image in page.locator("#stack img").all()]


def test_masters_and_instances_are_stacked_in_one_text(page: Page, view: Callable, tmp_path: Path) -> None:
    view(sources.write_family(tmp_path), "#text=I")
    expect(page.locator("#stack-choice button:visible")).to_have_text(["One", "Masters", "Instances"])
    for kind in ["Masters", "Instances"]:
        page.get_by_role("button", name=kind).click()
        expect(page.locator("#stack button")).to_have_text(["Regular", "Bold"])
        regular, bold = inks(page)
        assert 2 < bold / regular < 2.2
    page.locator("#stack button").last.click()
    expect(page.locator("#axes [type=number]")).to_have_value("700")
    expect(page.locator("#waterfall")).to_be_visible()


def test_a_folder_is_stacked_and_each_font_is_followed(
    page: Page, view: Callable, tmp_path: Path, versions: tuple[bytes, bytes]
) -> None:
    (tmp_path / "fonts").mkdir()
    for name in ["a.ttf", "b.ttf"]:
        (tmp_path / "fonts" / name).write_bytes(versions[0])
    view(tmp_path / "fonts", "#text=I")
    expect(page.locator("#stack button")).to_contain_text(["(a.ttf)", "(b.ttf)"])
    second = page.locator("#stack img").last
    before = second.get_attribute("src") or ""
    (tmp_path / "fonts/b.ttf").write_bytes(versions[1])
    expect(second).not_to_have_attribute("src", before)
    expect(page.locator("#stack img").first).to_have_attribute("src", before)

    expect(page.locator("#changes")).to_be_hidden()
    page.locator("#fonts").select_option("1")
    expect(page.locator("#changes")).to_have_text("1 glyph changed")
    (tmp_path / "fonts/a.ttf").write_bytes(b"half")
    expect(page.locator("#stack .note")).to_contain_text("The last save cannot be read")


def test_the_row_gives_names_advances_kerning_and_alternates(page: Page, view: Callable) -> None:
    view(TEST_FONTS / "layout-1.ttf", "#text=To/x.alt x")
    expect(page.locator("#run .name")).to_have_text(["T", "o", "x.alt", "x"])
    expect(page.locator("#run .advance")).to_have_text(["600"] * 4)
    expect(page.locator("#run .kerning")).to_have_text(["", "−66", "", ""])
    page.locator("#run button").last.click()
    expect(page.locator("#alternates .name")).to_have_text(["x", "x.alt"])
    expect(page.locator("#alternates .feature")).to_have_text(["", "calt"])
    page.locator("#direction").select_option("rtl")
    expect(page.locator("#run .name")).to_have_text(["x", "x.alt", "o", "T"])


def test_script_and_language_choose_the_rules(page: Page, view: Callable, tmp_path: Path) -> None:
    ufo = tmp_path / "Bow.ufo"
    sources.write_ufo(ufo, "Regular", width=80)
    (ufo / "features.fea").write_text(
        "languagesystem DFLT dflt; languagesystem latn dflt; languagesystem latn TRK; languagesystem cyrl dflt;\n"
        "feature locl { script latn; language TRK; sub I by H; script cyrl; sub H by I; } locl;\n"
    )
    view(ufo, "#text=IH")
    names = page.locator("#run .name")
    expect(page.locator("#script option")).to_have_text(["As the text", "Cyrl", "Latn"])
    expect(page.locator("#languages option")).to_have_attribute("value", "TRK")
    for language, expected in [("TRK", ["H", "H"]), ("en", ["I", "H"]), ("tr", ["H", "H"]), ("", ["I", "H"])]:
        page.locator("#language").fill(language)
        expect(names).to_have_text(expected)
    page.locator("#script").select_option("Cyrl")
    expect(names).to_have_text(["I", "I"])


def test_an_alternate_switches_its_feature_and_a_name_is_typed(page: Page, view: Callable, tmp_path: Path) -> None:
    view(sources.write_family(tmp_path), "#text=I")
    names = page.locator("#run .name")
    expect(page.locator("#features")).to_contain_text("ss01")
    page.locator("#run button").click()
    page.locator("#alternates button", has_text="ss01").click()
    expect(names).to_have_text(["H"])
    expect(page.locator("#features [aria-pressed=true]")).to_have_text(["ss01"])
    page.locator("#text").fill(f"/{sources.AWKWARD_GLYPH}")
    expect(names).to_have_text([sources.AWKWARD_GLYPH])


def test_inspect_overlays_masters_and_the_outline_before_a_save(page: Page, view: Callable, tmp_path: Path) -> None:
    view(sources.write_family(tmp_path), "#view=glyph&glyph=I")
    expect(page.locator("#drawing .outline")).to_have_count(1)
    page.keyboard.press("m")
    expect(page.locator("#drawing .master title")).to_have_text(["Regular", "Bold"])
    assert (page.locator("#drawing .node-paths path").get_attribute("d") or "").count("M") == 4

    ghost, outline = page.locator("#drawing .ghost path").last, page.locator("#drawing .outline path")
    expect(ghost).to_have_count(0)
    for bow in [9, 14]:
        before = outline.get_attribute("d") or ""
        sources.write_i(tmp_path / "masters/Regular.ufo", width=80, bow=bow)
        expect(ghost).to_have_attribute("d", before)
        assert outline.get_attribute("d") != before
    page.keyboard.press("b")
    expect(ghost).to_have_count(0)


def test_the_filter_chooses_kinds_and_a_click_goes_to_a_finding(page: Page, view: Callable, tmp_path: Path) -> None:
    designspace = sources.write_family(tmp_path)
    sources.write_i(tmp_path / "masters/Bold.ufo", width=160, bow=-3)
    view(designspace, "#view=grid&filter=findings")
    expect(page.locator("#kinds button")).to_have_text(["bow-flip 1", "overlap (style) 1"])
    expect(page.locator(".cell")).to_have_text(["I"])
    page.locator("#kinds button").last.click()
    expect(page.locator(".cell")).to_have_text(["H"])
    page.locator("#kinds button").first.click()
    page.locator(".cell", has_text="I").click()

    expect(page.locator("#findings tbody tr")).to_have_count(2)
    expect(page.locator("#drawing .finding")).to_have_count(0)
    page.locator("#findings tbody tr").first.click()
    expect(page.locator("#axes [type=number]")).to_have_value("700")
    expect(page.locator("#drawing .finding")).to_have_count(2)

    (tmp_path / ".arcglyph-ignore").write_text("I bow-flip\n")
    page.reload()
    expect(page.locator("#findings")).to_contain_text("Silenced: bow-flip")


def test_an_address_that_names_a_font_too_many_shows_the_first(page: Page, view: Callable, tmp_path: Path) -> None:
    view(shutil.copy(TEST_FONTS / "layout-1.ttf", tmp_path), "#font=7&stack=fonts&text=T")
    expect(page.locator("#specimen img")).to_be_visible()
    expect(page.locator("#problem")).to_be_hidden()
