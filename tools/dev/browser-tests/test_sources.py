"""Sources with a real fontc, on the live page, and in a proof."""

import json
import shutil
import subprocess
from collections.abc import Callable
from pathlib import Path

import sources
from playwright.sync_api import Page, expect


def test_a_ufo_is_measured_as_drawn_and_nothing_is_left_beside_it(program, tmp_path):
    sources.write_ufo(tmp_path / "Bow.ufo", "Regular", width=80)
    printed = subprocess.check_output([program, "inspect", "Bow.ufo/", "--text", "I", "--json"], cwd=tmp_path)
    (glyph,) = json.loads(printed)["glyphs"]
    assert [(arc["chord"], round(abs(arc["sagitta"]), 1)) for arc in glyph["slight"]] == [(700, 4.0)] * 2
    assert [path.name for path in tmp_path.iterdir()] == ["Bow.ufo"]


def set_text(program: str, source: Path, text: str, *options: str) -> tuple[list[str], str]:
    """The glyphs' names, and what was said on standard error."""
    command = [program, "render", source, text, "--format", "json", *options]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    return [glyph["name"] for glyph in json.loads(run.stdout)["glyphs"]], run.stderr


def test_fontcs_own_error_is_passed_on_with_the_file_and_line(program: str, tmp_path: Path) -> None:
    sources.write_ufo(tmp_path / "Bow.ufo", "Regular", width=80)
    (tmp_path / "Bow.ufo/features.fea").write_text("include(liga.fea);")
    (tmp_path / "liga.fea").write_text("\nfeature liga { sub I by nowhere; } liga;")
    names, said = set_text(program, tmp_path / "Bow.ufo", "I")
    assert names == ["I"]
    (line,) = said.splitlines()
    assert "without features" in line and f"{tmp_path / 'liga.fea'} at 2:" in line


def test_features_survive_masters_that_do_not_match(program: str, tmp_path: Path) -> None:
    designspace = sources.write_family(tmp_path)
    (tmp_path / "masters/Bold.ufo/glyphs/I_.glif").write_text(sources.glif("I", "I", [sources.stem(0, 9, 0)] * 2))
    names, said = set_text(program, designspace, "I", "--features", "ss01", "--variations", "wght=500")
    assert names == ["H"]
    assert said == "warning: I: masters do not match: 2 contours in Bold but 1 in Regular\n"


def test_the_page_follows_an_included_file_in_another_folder(page: Page, view: Callable, tmp_path: Path) -> None:
    ufo, included = tmp_path / "drawn/Bow.ufo", tmp_path / "shared/liga.fea"
    sources.write_ufo(ufo, "Regular", width=80)
    (ufo / "features.fea").write_text("include(../shared/liga.fea);")
    view(ufo, "#text=I")
    expect(page.locator("#warnings")).to_contain_text("../shared/liga.fea does not exist")
    included.parent.mkdir()
    included.write_text("feature liga { sub I by H; } liga;")
    expect(page.locator("#specimen a")).to_have_attribute("title", "H")
    expect(page.locator("#warnings")).to_be_hidden()


def test_a_replaced_folder_is_still_followed_and_an_idle_save_keeps_the_marks(
    page: Page, view: Callable, tmp_path: Path
) -> None:
    ufo = tmp_path / "drawn/Bow.ufo"
    sources.write_ufo(ufo, "Regular", width=80)
    view(ufo, "#view=glyph&glyph=I")
    shutil.rmtree(ufo.parent)
    expect(page.locator("#problem")).to_contain_text("no such file")
    sources.write_ufo(ufo, "Regular", width=80)
    expect(page.locator("#problem")).to_be_hidden()
    sources.write_i(ufo, width=80, bow=7)
    expect(page.locator("#slight tbody td:nth-child(3)")).to_have_text(["7.0", "7.0"])
    expect(page.locator("#changes")).to_have_text("1 glyph changed")

    # The new name shows that this save has arrived.
    sources.write_i(ufo, width=80, bow=7)
    info = ufo / "fontinfo.plist"
    info.write_text(info.read_text().replace("Bow", "Renamed"))
    expect(page.locator("#family")).to_contain_text("Renamed")
    expect(page.locator("#changes")).to_have_text("1 glyph changed")


def test_a_proof_stands_alone_and_its_names_stay_text(program, page, tmp_path):
    proof = tmp_path / "proof.html"
    subprocess.run([program, "proof", sources.write_family(tmp_path), "-o", proof], check=True)
    page.goto(proof.as_uri())
    expect(page.locator("h1")).to_have_text(f"{sources.FAMILY} Regular")
    expect(page.locator("#instances .size")).to_have_text(["Regular", "Bold"])
    expect(page.locator("#glyphs figcaption")).to_contain_text([sources.AWKWARD_GLYPH])
    assert page.evaluate("document.images.length > 20 && [...document.images].every(image => image.naturalWidth)")
    assert page.evaluate("document.scripts.length") == 0
