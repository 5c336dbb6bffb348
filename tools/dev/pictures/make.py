"""Makes the pictures of the README and the designer's guide, in docs/images.

    apt-get install chromium pngquant poppler-utils fonts-linuxlibertine fonts-inter-variable fonts-noto-cjk fonts-noto-core
    pip install fontc pillow playwright
    python3 tools/dev/pictures/make.py target/release/arcglyph Lora.glyphs

Lora's source is at https://github.com/cyrealtype/Lora-Cyrillic.
"""

import io
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import Browser, Page, sync_playwright

PROGRAM, SOURCE = sys.argv[1:]
IMAGES = Path(__file__).parents[3] / "docs/images"
GAP = 48
BIOLINUM, INTER, CJK, ARABIC = "Linux Biolinum O", "Inter", "Noto Serif CJK JP", "Noto Naskh Arabic"


def drawn(*words: str) -> Image.Image:
    return Image.open(io.BytesIO(subprocess.check_output([PROGRAM, *words, "-o", "-"])))


def glyph(font: str, character: str, options: str) -> Image.Image:
    return drawn("inspect", font, "--text", character, *options.split())


def save(name: str, *parts: Image.Image) -> None:
    """Puts the parts side by side, in 256 colours to keep the repository small."""
    whole = Image.new("RGB", (sum(part.width + GAP for part in parts) - GAP, parts[0].height), "white")
    left = 0
    for part in parts:
        whole.paste(part, (left, 0))
        left += part.width + GAP
    png = io.BytesIO()
    whole.save(png, "png")
    (IMAGES / name).write_bytes(subprocess.check_output(["pngquant", "--nofs", "--strip", "-"], input=png.getvalue()))


def screenshot(page: Page) -> Image.Image:
    page.wait_for_timeout(2000)
    return Image.open(io.BytesIO(page.screenshot()))


def viewed(browser: Browser, font: str, state: str, height: int = 720) -> Image.Image:
    with subprocess.Popen([PROGRAM, "view", font, "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            page = browser.new_page(viewport={"width": 1200, "height": height}, device_scale_factor=1.5)
            assert server.stdout
            page.goto(f"{server.stdout.readline().strip()}#{state}")
            page.wait_for_selector("#waterfall img, .row img, #pixels svg")
            return screenshot(page)
        finally:
            server.kill()


def proofed(font: str, section: str) -> Image.Image:
    """The first page of a section."""
    pdf = subprocess.check_output([PROGRAM, "proof", font, "--sections", section, "--format", "pdf", "-o", "-"])
    png = subprocess.check_output(["pdftoppm", "-png", "-singlefile", "-r", "90", "-"], input=pdf)
    return ImageOps.expand(Image.open(io.BytesIO(png)), 1, "lightgrey")


def shaped(browser: Browser) -> Image.Image:
    """A word in two synthetic styles and as triangles, beside an atlas."""
    word = "Rag&8"
    styles = ["--font-bold 0.06", "--font-bold 0.06 --stroke 0.015 --join round"]
    rows = [drawn("render", BIOLINUM, word, "--font-size=190", "--margin=0", *style.split()) for style in styles]
    mesh = [PROGRAM, "outline", BIOLINUM, "--text", "Rg8", "--stage=triangles", "--tolerance=3", "--format=svg"]
    page = browser.new_page(viewport={"width": 760, "height": 254}, device_scale_factor=1.5)
    page.set_content(
        f"<style>body {{margin: 0}} svg {{width: 760px; height: 253px}}</style>{subprocess.check_output(mesh, text=True)}"
    )
    rows.append(screenshot(page))
    whole = Image.new("RGB", (rows[-1].width, sum(row.height for row in rows)), "white")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [PROGRAM, "atlas", BIOLINUM, "--field=msdf", "--font-size=72", f"--output={folder}/a.png"], check=True
        )
        with Image.open(f"{folder}/a.png") as atlas:
            whole.paste(atlas, (whole.width - atlas.width, 24))
    top = 0
    for row in rows:
        whole.paste(row, (0, top))
        top += row.height
    return whole


subprocess.run([PROGRAM, "render", "sample", "Hamburgefonstiv", "-o", IMAGES / "preview.png"], check=True)
save("hero.png", *(glyph(BIOLINUM, letter, "--height 700 --density 1.5") for letter in "Ha"))
save(
    "layers.png",
    glyph(BIOLINUM, "k", "--height 520 --density 1.5 --exaggerate 4 --layers fill,outline,arcs"),
    glyph(BIOLINUM, "k", "--height 520 --density 1.5 --font-size 12 --layers fill,chords"),
    glyph(BIOLINUM, "k", "--height 520 --density 1.5 --font-size 24 --layers pixels,outline"),
)
save("source.png", *(glyph(SOURCE, letter, "--height 640 --density 1.5") for letter in "oa"))
save("proof.png", *(proofed(SOURCE, sections) for sections in ["waterfall,paragraphs", "kerning", "findings"]))
save("sheet.png", drawn("sheet", ARABIC, "--gids", "120-155", "--columns", "12", "--density", "1.5"))

with sync_playwright() as playwright:
    browser = playwright.chromium.launch(executable_path=shutil.which(os.environ.get("CHROMIUM", "chromium")))
    save("shapes.png", shaped(browser))
    save(
        "view-text.png", viewed(browser, INTER, "text=Quiet figures, 1069&variations=wght=620&features=zero=1&size=88")
    )
    save("view-grid.png", viewed(browser, CJK, "view=grid&glyph=U%2B6C38", height=520))
    save("view-glyph.png", viewed(browser, BIOLINUM, "view=glyph&glyph=R&theme=dark"))
