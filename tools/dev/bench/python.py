"""Times the Python module beside freetype-py and Pillow. Usage: python python.py FONT"""

import statistics
import sys
import time
from collections.abc import Callable

import arcglyph
import freetype
import numpy
from PIL import Image, ImageFont

LETTERS = [chr(code) for code in range(33, 127)]
LINE = "Sphinx of black quartz, judge my vow, and pack my box with five dozen jugs."
ROUNDS = 101


def race(turns: list[Callable[[], object]]) -> list[float]:
    """Each one's median microseconds. They take turns, so that whatever disturbs one disturbs all."""
    times: list[list[float]] = [[] for _ in turns]
    for _ in range(ROUNDS):
        for turn, own in zip(turns, times, strict=True):
            start = time.perf_counter()
            turn()
            own.append((time.perf_counter() - start) * 1e6)
    return [statistics.median(own) for own in times]


def row(task: str, ours: float, by_freetype: float | None, by_pillow: float) -> None:
    fastest = min(by_pillow, by_freetype or by_pillow)
    middle = f"{by_freetype:.1f}" if by_freetype else ""
    print(f"| {task} | {ours:.1f} | {middle} | {by_pillow:.1f} | {fastest / ours:.1f} |")


def compare(path: str, size: int) -> None:
    font, face, pillows = arcglyph.Font(path), freetype.Face(path), ImageFont.truetype(path, size)
    face.set_pixel_sizes(0, size)

    def by_freetype(letter: str) -> object:
        face.load_char(letter, freetype.FT_LOAD_RENDER | freetype.FT_LOAD_NO_HINTING)
        bitmap = face.glyph.bitmap
        # Its `buffer` makes a list of numbers, which is far slower than this.
        return numpy.ctypeslib.as_array(bitmap._FT_Bitmap.buffer, (bitmap.rows, bitmap.pitch))

    def by_pillow(text: str) -> object:
        return numpy.asarray(Image.Image()._new(pillows.getmask(text)))

    glyphs = race(
        [
            lambda: [numpy.asarray(font.render_glyph(letter, size)) for letter in LETTERS],
            lambda: [by_freetype(letter) for letter in LETTERS],
            lambda: [by_pillow(letter) for letter in LETTERS],
        ]
    )
    row(f"a glyph at {size} px", *(total / len(LETTERS) for total in glyphs))
    ours, theirs = race([lambda: numpy.asarray(font.render(LINE, size)), lambda: by_pillow(LINE)])
    row(f"a line of {len(LINE)} characters at {size} px", ours, None, theirs)


if __name__ == "__main__":
    print("| to a NumPy array, in microseconds | arcglyph | freetype-py | Pillow | speed |\n|---|--:|--:|--:|--:|")
    for pixels_per_em in (16, 128):
        compare(sys.argv[1], pixels_per_em)
