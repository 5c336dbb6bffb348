"""Sources through a real fontc, and the proof in a real browser."""

import json
import subprocess

import sources
from playwright.sync_api import expect


def test_a_ufo_is_measured_as_drawn_and_nothing_is_left_beside_it(program, tmp_path):
    sources.write_ufo(tmp_path / "Bow.ufo", "Regular", width=80)
    printed = subprocess.check_output([program, "inspect", "Bow.ufo/", "--text", "I", "--json"], cwd=tmp_path)
    (glyph,) = json.loads(printed)["glyphs"]
    assert [(arc["chord"], round(abs(arc["sagitta"]), 1)) for arc in glyph["slight"]] == [(700, 4.0)] * 2
    assert [path.name for path in tmp_path.iterdir()] == ["Bow.ufo"]


def test_fontcs_own_error_is_passed_on(program, tmp_path):
    sources.write_ufo(tmp_path / "Bow.ufo", "Regular", width=80)
    (tmp_path / "Bow.ufo/features.fea").write_text("feature liga { sub I by nowhere; } liga;")
    run = subprocess.run([program, "info", tmp_path / "Bow.ufo"], capture_output=True, text=True)
    assert run.returncode == 2
    assert "nowhere" in run.stderr


def test_a_proof_stands_alone_and_its_names_stay_text(program, page, tmp_path):
    proof = tmp_path / "proof.html"
    subprocess.run([program, "proof", sources.write_family(tmp_path), "-o", proof], check=True)
    page.goto(proof.as_uri())
    expect(page.locator("h1")).to_have_text(f"{sources.FAMILY} Regular")
    expect(page.locator("#instances .size")).to_have_text(["Regular", "Bold"])
    expect(page.locator("#glyphs figcaption")).to_contain_text([sources.AWKWARD_GLYPH])
    assert page.evaluate("document.images.length > 20 && [...document.images].every(image => image.naturalWidth)")
    assert page.evaluate("document.scripts.length") == 0
