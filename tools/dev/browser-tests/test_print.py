"""PDFs, as PDFium reads and draws them."""

import os
import subprocess
from pathlib import Path

import pypdfium2
import pytest
import sources
from PIL import Image, ImageChops, ImageStat


@pytest.mark.parametrize(
    "command",
    [
        ["render", "sample", "Sphinx ﬁ", "--font-size=60,90", "--font-slant=0.2"],
        ["render", "sample", "لسان", "--line-space=-9", "--foreground=cc000080", "--background=ffeeaa"],
        ["sheet", "sample", "--text", "Hamburg"],
        ["inspect", "sample", "--text", "a", "--theme=dark", "--height=500"],
    ],
)
def test_a_pdf_looks_as_the_png_does(program: str, tmp_path: Path, command: list[str]) -> None:
    for name in ["out.pdf", "out.png"]:
        subprocess.run([program, *command, "-o", tmp_path / name], check=True)
    (page,) = pypdfium2.PdfDocument(tmp_path / "out.pdf")
    ours = Image.open(tmp_path / "out.png").convert("RGB")
    assert page.get_size() == ours.size
    drawn = page.render(scale=4).to_pil().convert("RGB").reduce(4)
    blank = Image.new("RGB", ours.size, ours.getpixel((0, 0)))
    error, ink = (sum(ImageStat.Stat(ImageChops.difference(ours, other)).sum) for other in [drawn, blank])
    assert error < 0.2 * ink


def test_every_page_of_a_proof_has_its_running_head_and_stays_on_the_paper(program: str, tmp_path: Path) -> None:
    designspace = sources.write_family(tmp_path)
    sources.write_i(tmp_path / "masters/Bold.ufo", width=160, bow=-3)
    command = [program, "proof", designspace, "sample", "--text", "HI", "-o", tmp_path / "proof.pdf"]
    subprocess.run(command, check=True, env={**os.environ, "SOURCE_DATE_EPOCH": "1000000000"})
    document = pypdfium2.PdfDocument(tmp_path / "proof.pdf")
    texts = [page.get_textpage().get_text_bounded() for page in document]
    for number, (page, text) in enumerate(zip(document, texts, strict=True), 1):
        assert f"2001-09-09 · page {number} of {len(texts)}" in text
        assert not any(item.type == pypdfium2.raw.FPDF_PAGEOBJ_IMAGE for item in page.get_objects())
        left, top, right, bottom = ImageChops.invert(page.render().to_pil().convert("L")).getbbox()
        assert min(left, top, page.get_width() - right, page.get_height() - bottom) > 24
    assert f"{sources.FAMILY} Regular" in texts[1] and "DejaVu Sans Book" in texts[-1]
    assert "I: edge bows by 4 in Regular" in "".join(texts)
    assert "DejaVu Sans Book: Kerning" in [bookmark.get_title() for bookmark in document.get_toc()]
