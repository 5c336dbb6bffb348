"""A fontTools pen, for outlines that are in no file yet."""

import json
from collections.abc import Mapping
from typing import Any

from fontTools.pens.basePen import BasePen

from . import _native
from ._measures import Finding, SlightArc, finding_of, slight_arcs_of
from ._native import Bitmap
from ._types import Mode, Point, Quality


class Pen(BasePen):  # type: ignore[misc]  # fontTools has no types.
    """Takes an outline from a font editor or from fontTools: `glyph.draw(pen)`, then `pen.render()`.

    Components are looked up in `glyph_set`. Open contours are not filled, and not measured.
    """

    def __init__(self, glyph_set: Mapping[str, Any] | None = None, units_per_em: float = 1000) -> None:
        super().__init__({} if glyph_set is None else glyph_set)
        self.units_per_em = units_per_em
        self._closed: list[list[list[Point]]] = []
        self._open: list[list[Point]] = []

    def render(
        self, size: float = 48, *, mode: Mode = "grey", quality: Quality = "normal", color: str = "black"
    ) -> Bitmap:
        """Draw what the pen holds, at `size` pixels to the em."""
        return self._outline().render((size, mode, "none", quality, color, 0))

    def slight_arcs(self) -> list[SlightArc]:
        """The long, barely bowed arcs, in the outline's order."""
        return slight_arcs_of(self._outline())

    def findings(self) -> list[Finding]:
        """The slips that one outline can show. Those that need metrics, smooth flags or masters need a `Font`."""
        return [finding_of(keys) for keys in json.loads(self._outline().findings())]

    def _outline(self) -> _native.Outline:
        return _native.Outline(self._closed, self.units_per_em)

    def _add(self, *points: Point) -> None:
        # Editors pass points of their own types, which are only sure to be sequences.
        self._open.append([(point[0], point[1]) for point in points])

    def _moveTo(self, point: Point) -> None:
        self._open = []
        self._add(point)

    _lineTo = _qCurveToOne = _curveToOne = _add

    def _closePath(self) -> None:
        self._closed.append(self._open)
        self._open = []
