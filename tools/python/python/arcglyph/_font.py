"""Fonts and sources."""

import json
from collections.abc import Iterable
from io import BytesIO
from os import PathLike
from typing import NamedTuple

from . import _native
from ._errors import OptionError
from ._measures import Finding, SlightArc, finding_of, slight_arcs_of
from ._native import Bitmap
from ._types import Direction, FontData, Hinting, Mode, Quality, SegmentPen


class Axis(NamedTuple):
    """One way in which a font varies."""

    tag: str
    name: str
    minimum: float
    default: float
    maximum: float


class Font:
    """A font or a source at one location. It never changes, and threads may share it.

    Where a method takes a glyph, that is its id, its name, or a character that no glyph is named as.
    """

    def __init__(self, font: FontData, index: int | None = None) -> None:
        """Open a font's bytes, a fontTools `TTFont`, or what the program takes as FONT.

        That is a file, a UFO, designspace or Glyphs source, an installed family's name, or "sample".
        `index` picks a face of a collection.
        """
        if index is not None and not 0 <= index < 2**32:
            raise OptionError(f"there is no face {index}")
        if isinstance(font, str | PathLike):
            self._native = _native.Font.open(font, index)
        elif isinstance(font, bytes | bytearray | memoryview):
            self._native = _native.Font.from_bytes(bytes(font), index)
        elif hasattr(font, "getGlyphOrder"):
            stream = BytesIO()
            font.save(stream)
            self._native = _native.Font.from_bytes(stream.getvalue(), index)
        else:
            raise TypeError(f"expected a path, bytes or a TTFont, not {type(font).__name__}")

    def __repr__(self) -> str:
        location = "".join(f" {tag}={value:g}" for tag, value in self.location.items())
        return f"<arcglyph.Font {' '.join(self._native.names())!r}{location}>"

    @property
    def family_name(self) -> str:
        """The family, such as "Inter"."""
        return self._native.names()[0]

    @property
    def style_name(self) -> str:
        """The style, such as "Bold Italic"."""
        return self._native.names()[1]

    @property
    def units_per_em(self) -> int:
        """The size of the em in font units."""
        return self._native.units_per_em()

    @property
    def glyph_names(self) -> list[str | None]:
        """Each glyph's name, in the order of their ids. A font need not name its glyphs."""
        return self._native.glyph_names()

    @property
    def axes(self) -> list[Axis]:
        """The axes. A static font has none."""
        return [Axis(*axis) for axis in self._native.axes()]

    @property
    def instances(self) -> list[str]:
        """The names of the named instances."""
        return self._native.instances()

    @property
    def location(self) -> dict[str, float]:
        """Each axis's tag and its value here."""
        return dict(self._native.location())

    def at(self, instance: str | None = None, /, **axes: float) -> "Font":
        """The font at a named instance, at axis values, or both: `font.at("Bold", opsz=12)`."""
        moved = object.__new__(type(self))
        moved._native = self._native.at(instance, list(axes.items()))
        return moved

    def render(
        self,
        text: str,
        size: float = 48,
        *,
        features: str = "",
        script: str | None = None,
        language: str | None = None,
        direction: Direction | None = None,
        width: float | None = None,
        fallback: Iterable["Font"] = (),
        mode: Mode | None = None,
        hinting: Hinting = "none",
        quality: Quality = "normal",
        color: str = "black",
        palette: int = 0,
    ) -> Bitmap:
        """Shape a text and draw it at `size` pixels to the em, cropped to its ink.

        `features` are as in HarfBuzz: "smcp,-liga". Lines wrap at `width` pixels. Unless `mode` is given,
        pixels are grey, or RGBA if a glyph has colour; `color` is that of plain glyphs in RGBA.
        """
        rendering, rules = (size, mode, hinting, quality, color, palette), (features, script, language, direction)
        return self._native.render(text, rendering, rules, width, [font._native for font in fallback])

    def render_glyph(
        self,
        glyph: str | int,
        size: float = 48,
        *,
        mode: Mode | None = None,
        hinting: Hinting = "none",
        quality: Quality = "normal",
        color: str = "black",
        palette: int = 0,
    ) -> Bitmap:
        """Draw one glyph. The options are those of `render`."""
        return self._native.render_glyph(glyph, (size, mode, hinting, quality, color, palette))

    def advance(self, glyph: str | int) -> float:
        """A glyph's advance in font units."""
        return self._native.advance(glyph)

    def draw(self, glyph: str | int, pen: SegmentPen) -> None:
        """Draw a glyph to any fontTools pen, in font units, with its components taken apart."""
        for (start,), *segments in self._native.outline(glyph).contours():
            pen.moveTo(start)
            for points in segments:
                if len(points) == 1:
                    pen.lineTo(points[0])
                elif len(points) == 2:
                    pen.qCurveTo(*points)
                else:
                    pen.curveTo(*points)
            pen.closePath()

    def slight_arcs(self, glyph: str | int) -> list[SlightArc]:
        """A glyph's long, barely bowed arcs, in the outline's order."""
        return slight_arcs_of(self._native.outline(glyph))

    def findings(self, *glyphs: str | int) -> list[Finding]:
        """The slips that `arcglyph inspect` lists in these glyphs, or in all, the most visible first.

        A font is judged in every master and between them, unless it came from `at`.
        """
        return [finding_of(keys, glyph) for glyph, keys in json.loads(self._native.findings(list(glyphs) or None))]
