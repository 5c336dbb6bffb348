"""The types of arguments."""

from io import BytesIO
from os import PathLike
from typing import Any, Literal, Protocol

Path = str | PathLike[str]
Point = tuple[float, float]
Mode = Literal["grey", "mono", "lcd-rgb", "lcd-bgr", "rgba"]
Hinting = Literal["none", "font", "auto", "light"]
Quality = Literal["draft", "normal", "exact"]
Direction = Literal["ltr", "rtl", "ttb", "btt"]


class SavesAFont(Protocol):
    """A fontTools `TTFont`, or anything else that writes a font to a stream."""

    def save(self, file: BytesIO, /) -> Any: ...


class SegmentPen(Protocol):
    """The part of fontTools' pen protocol that a glyph is drawn with."""

    def moveTo(self, point: Point, /) -> Any: ...
    def lineTo(self, point: Point, /) -> Any: ...
    def qCurveTo(self, *points: Point) -> Any: ...
    def curveTo(self, *points: Point) -> Any: ...
    def closePath(self) -> Any: ...


FontData = Path | bytes | bytearray | memoryview | SavesAFont
