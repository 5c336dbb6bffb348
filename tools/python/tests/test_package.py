"""The installed package, as its users call it. `.ci/python` builds a wheel and runs this outside the checkout."""

import doctest
import gc
import io
import json
import multiprocessing
import signal
import subprocess
import sys
import sysconfig
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import arcglyph
import numpy
import pytest
from fontTools.pens.recordingPen import RecordingPen
from fontTools.ttLib import TTFont
from PIL import Image

FONTS = Path(__file__).parents[3] / "testdata" / "fonts"
PROGRAM = str(Path(sysconfig.get_path("scripts")) / "arcglyph")


def run(*words: str | Path) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run([PROGRAM, *words], capture_output=True, check=False)


def write_ufo(folder: Path, features: str = "") -> Path:
    """A source whose `a` has a leaning stem and whose `b` is a triangle."""
    ufo = folder / "Test.ufo"
    (ufo / "glyphs").mkdir(parents=True)
    plist = '<plist version="1.0"><dict>{}</dict></plist>'.format
    shapes = {"a": [(100, 0), (200, 0), (202, 700), (100, 700)], "b": [(0, 0), (300, 0), (0, 300)]}
    for name, points in shapes.items():
        contour = "".join(f'<point x="{x}" y="{y}" type="line"/>' for x, y in points)
        (ufo / "glyphs" / f"{name}.glif").write_text(
            f'<glyph name="{name}" format="2"><advance width="400"/><unicode hex="{ord(name):04X}"/>'
            f"<outline><contour>{contour}</contour></outline></glyph>"
        )
    (ufo / "glyphs/contents.plist").write_text(plist("".join(f"<key>{n}</key><string>{n}.glif</string>" for n in "ab")))
    (ufo / "metainfo.plist").write_text(plist("<key>formatVersion</key><integer>3</integer>"))
    (ufo / "features.fea").write_text(features)
    return ufo


def test_the_example_in_the_docstring_is_true() -> None:
    assert doctest.testmod(arcglyph) == (0, 2)


def test_the_command_has_the_programs_output_and_statuses(tmp_path: Path) -> None:
    assert run("--version").stdout.decode().split() == ["arcglyph", arcglyph.__version__]
    assert Image.open(io.BytesIO(run("render", "sample", "a").stdout)).size > (100, 100)
    assert run("diff", FONTS / "release-1.ttf", FONTS / "release-2.ttf").returncode == 1
    assert run("--no-such-flag").returncode == 2
    assert b"warning: " in run("render", "sample", "\u5b57", "-o", tmp_path / "a.png").stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGINT to send")
def test_ctrl_c_ends_the_live_page() -> None:
    with subprocess.Popen([PROGRAM, "view", "sample", "--port", "0"], stdout=subprocess.PIPE) as view:
        assert view.stdout and b"http://" in view.stdout.readline()
        view.send_signal(signal.SIGINT)
        assert view.wait(timeout=10) == -signal.SIGINT


def test_a_path_bytes_and_a_ttfont_are_one_font() -> None:
    path = FONTS / "plain.ttf"
    edited = TTFont(path)
    fonts = [arcglyph.Font(font) for font in (path, str(path), path.read_bytes(), bytearray(path.read_bytes()), edited)]
    assert all(font.render("AB") == fonts[0].render("AB") for font in fonts)
    edited["hmtx"]["A"] = (900, 100)
    assert arcglyph.Font(edited).advance("A") == 900


def test_numpy_and_pillow_share_the_pixels_and_keep_them_alive() -> None:
    bitmap = arcglyph.Font(FONTS / "plain.ttf").render("A", size=105)
    pixels, image = numpy.asarray(bitmap), Image.fromarray(bitmap)
    assert (pixels.shape, pixels.dtype, bitmap.left, bitmap.top) == ((53, 11), numpy.uint8, 10, 53)
    assert numpy.shares_memory(pixels, numpy.asarray(bitmap))
    # Pillow marks an image as read-only just when it has mapped the buffer.
    assert image.readonly and not pixels.flags.writeable
    del bitmap
    gc.collect()
    assert list(pixels[20]) == [128] + [255] * 10
    assert image.tobytes() == pixels.tobytes()


@pytest.mark.parametrize(("mode", "channels"), [("mono", ()), ("lcd-rgb", (3,)), ("rgba", (4,))])
def test_each_mode_has_its_shape(mode: str, channels: tuple[int, ...]) -> None:
    bitmap = arcglyph.Font("sample").render_glyph("g", 20, mode=mode, hinting="light")
    assert (bitmap.mode, numpy.asarray(bitmap).shape) == (mode, (bitmap.height, bitmap.width, *channels))
    assert Image.open(io.BytesIO(bitmap.to_png())).tobytes() == bytes(bitmap)


def test_a_notebook_is_shown_black_on_white() -> None:
    font = arcglyph.Font("sample")
    shown = Image.open(io.BytesIO(font.render("o")._repr_png_()))
    assert numpy.array_equal(255 - numpy.asarray(shown), font.render("o"))
    assert font.render(" ")._repr_png_() is None and numpy.asarray(font.render(" ")).size == 0


def test_text_is_shaped_wrapped_and_coloured() -> None:
    font, emoji = arcglyph.Font("sample"), arcglyph.Font(FONTS / "color-layers.ttf")
    assert font.render("AV").width < font.render("AV", features="-kern").width
    assert font.render("one two", width=100).height > 1.5 * font.render("one two").height
    assert emoji.render("A").mode == "rgba" and emoji.render("A", mode="grey").mode == "grey"
    assert arcglyph.Font(FONTS / "plain.ttf").render("z", fallback=[font]) == font.render("z")


def test_a_location_moves_outlines_and_advances() -> None:
    font = arcglyph.Font(FONTS / "variable.ttf")
    assert (font.axes[0].tag, font.axes[0].maximum, font.location["wght"]) == ("wght", 900, 400)
    assert [font.at(wght=weight).advance("A") for weight in (400, 650)] == [600, 700.5]
    with pytest.warns(arcglyph.FontWarning, match="900") as caught:
        assert font.at(wght=2000).location["wght"] == 900
    assert caught[0].filename == __file__


def test_glyphs_go_to_any_pen_and_come_back_through_ours() -> None:
    recording = RecordingPen()
    arcglyph.Font(FONTS / "plain.ttf").draw("A", recording)
    assert [step for step, _ in recording.value] == ["moveTo", "lineTo", "lineTo", "lineTo", "closePath"]

    font, pen = arcglyph.Font("sample"), arcglyph.Pen(units_per_em=2048)
    font.draw("@", pen)
    assert numpy.abs(numpy.asarray(pen.render(64), int) - font.render_glyph("at", 64)).max() <= 1


def test_the_pen_takes_components_and_implied_points_as_fonttools_gives_them() -> None:
    glyphs, font = TTFont(FONTS / "variable.ttf").getGlyphSet(), arcglyph.Font(FONTS / "variable.ttf")
    pen = arcglyph.Pen(glyphs)
    pen.addComponent("A", (1, 0, 0, 1, 0, 0))
    pen.moveTo((0, 0))
    pen.lineTo((900, 900))
    pen.lineTo((900, 0))
    pen.endPath()
    assert numpy.array_equal(pen.render(50), font.render_glyph("A", 50))

    ring = arcglyph.Pen()
    ring.qCurveTo((0, 0), (600, 0), (600, 600), (0, 600), None)
    ring.closePath()
    assert numpy.asarray(ring.render(100)).sum() / 255 == pytest.approx(60 * 60 * 5 / 6, abs=1)


def test_a_bow_of_three_units_is_measured() -> None:
    pen = arcglyph.Pen()
    pen.moveTo((0, 0))
    pen.lineTo((90, 0))
    pen.curveTo((86, 233), (86, 467), (90, 700))
    pen.lineTo((2, 700))
    pen.closePath()
    (arc,) = pen.slight_arcs()
    assert (arc.start, arc.chord, round(arc.sagitta, 1)) == ((90, 0), 700, 3)
    assert [(finding.kind, round(finding.amount)) for finding in pen.findings()].count(("nearly-vertical", 2)) == 1


def test_a_source_has_the_programs_findings_and_the_fontc_beside_python(tmp_path: Path) -> None:
    ufo = write_ufo(tmp_path, "feature ss01 { sub a by b; } ss01;")
    font = arcglyph.Font(ufo)
    printed = json.loads(run("inspect", ufo, "--json").stdout)["glyphs"]
    expected = [(glyph["name"], one["kind"], one["message"]) for glyph in printed for one in glyph["findings"]]
    assert expected and [(one.glyph, one.kind, one.message) for one in font.findings()] == expected
    assert font.findings("b") == []
    assert font.render("a", features="ss01") == font.render("b")


def test_diff_names_what_changed(tmp_path: Path) -> None:
    old, new = FONTS / "release-1.ttf", FONTS / "release-2.ttf"
    assert not arcglyph.diff(old, old.read_bytes()).has_changes
    comparison = arcglyph.diff(old, arcglyph.Font(new), glyphs=["o", "n", "z"])
    assert (comparison.changed, comparison.added, comparison.removed) == (["o"], ["n"], ["z"])
    assert comparison.has_changes and "1 glyph changed" in str(comparison)
    comparison.save(tmp_path / "changes.html")
    assert "data:image/png" in (tmp_path / "changes.html").read_text(encoding="utf-8")
    layout = arcglyph.diff(FONTS / "layout-1.ttf", FONTS / "layout-2.ttf")
    assert {"kerning", "mark", "metrics"} <= {change.kind for change in layout.font_changes}


def test_a_snapshot_is_made_checked_and_accepted(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    store, old, new = tmp_path / "store", FONTS / "release-1.ttf", FONTS / "release-2.ttf"

    def accept(font: Path) -> None:
        with monkeypatch.context() as patch:
            patch.setenv("ARCGLYPH_ACCEPT", "1")
            arcglyph.assert_snapshot(font, store, text="Ao")

    with pytest.raises(AssertionError, match="ARCGLYPH_ACCEPT=1 makes one"):
        arcglyph.assert_snapshot(old, store)
    accept(old)
    arcglyph.assert_snapshot(old, store, text="Ao")
    with pytest.raises(AssertionError, match="(?s)advance 600 . 650.*To accept them"):
        arcglyph.assert_snapshot(new, store, report=tmp_path / "changes.md")
    assert (tmp_path / "changes.md").exists()
    accept(new)
    assert run("snapshot", "check", new, "--dir", store).returncode == 0


def test_bad_input_raises_our_exceptions_with_its_cause(tmp_path: Path) -> None:
    font, broken, pen = arcglyph.Font("sample"), arcglyph.Font(FONTS / "broken.ttf"), arcglyph.Pen()
    pen.qCurveTo((0, 0), (float("nan"), 0), (5, 5), None)
    pen.closePath()
    for call, kind, cause in [
        (lambda: arcglyph.Font(tmp_path / "none.ttf"), arcglyph.FontError, "no such file"),
        (lambda: arcglyph.Font(b"<!DOCTYPE html>"), arcglyph.FontError, "HTML"),
        (lambda: arcglyph.Font(5), TypeError, "not int"),
        (lambda: font.render_glyph("ampersan"), arcglyph.GlyphError, "ampersand"),
        (lambda: broken.render_glyph("B"), arcglyph.GlyphError, "damaged"),
        (lambda: font.render("a", size=0), arcglyph.OptionError, "above zero"),
        (lambda: font.render("a", mode="cmyk"), arcglyph.OptionError, "grey, mono"),
        (lambda: font.at(wght=700), arcglyph.OptionError, "not variable"),
        (pen.render, arcglyph.OptionError, "finite"),
        (lambda: font.render("a", size=1e6), arcglyph.LimitError, "font size"),
        (lambda: font.render("a").save(tmp_path / "none" / "a.png"), arcglyph.Error, "does not exist"),
    ]:
        with pytest.raises(kind, match=cause):
            call()
    with pytest.warns(arcglyph.FontWarning, match="U\\+5B57"):
        font.render("\u5b57")


def test_other_threads_run_while_one_draws() -> None:
    font, beats, is_drawing = arcglyph.Font("sample"), [], threading.Event()

    def draw() -> None:
        is_drawing.set()
        font.render("Hamburgefonstiv " * 3000, size=14, width=2000)
        is_drawing.clear()

    interval = sys.getswitchinterval()
    # Python then never takes its lock from a thread, so this one runs only if the other gives it up.
    sys.setswitchinterval(1000)
    try:
        thread = threading.Thread(target=draw)
        thread.start()
        while thread.is_alive():
            beats.append(is_drawing.is_set())
            time.sleep(0.001)
    finally:
        sys.setswitchinterval(interval)
    assert any(beats)


def count_changes() -> int:
    return len(arcglyph.diff(FONTS / "release-1.ttf", FONTS / "release-2.ttf").changed)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere, multiprocessing does not fork")
def test_a_forked_process_can_compare_after_its_parent_has() -> None:
    expected = count_changes()
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(count_changes).get(timeout=20) == expected > 0


def test_a_warning_goes_to_the_thread_that_caused_it() -> None:
    font = arcglyph.Font("sample")
    with warnings.catch_warnings(), ThreadPoolExecutor(1) as pool:
        warnings.simplefilter("error")
        slow = pool.submit(arcglyph.diff, font, font, text="漢")
        while not slow.done():
            font.advance("A")
        assert "has no glyph for" in str(slow.exception())
