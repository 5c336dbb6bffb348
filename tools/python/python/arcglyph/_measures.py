"""What is measured in an outline. Lengths are in font units, and y is up."""

import json
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._types import Point


@dataclass(frozen=True)
class SlightArc:
    """A long arc that bows by only a little, such as the side of a stem."""

    start: Point
    end: Point
    chord: float
    sagitta: float
    """How far it bows: positive to the left of the chord."""
    radius: float


@dataclass(frozen=True)
class Finding:
    """A place that may be a slip."""

    kind: str
    """As `arcglyph inspect` names it, such as "kink" or "missing-extremum"."""
    at: Point
    amount: float
    """How much, in the kind's own unit."""
    message: str
    glyph: str | None = None
    """The glyph's name. What is drawn into a pen has none."""
    location: dict[str, float] = field(default_factory=dict, hash=False)
    """Where in the design space it is worst."""


def slight_arcs_of(outline: _native.Outline) -> list[SlightArc]:
    return [
        SlightArc(tuple(arc["from"]), tuple(arc["to"]), arc["chord"], arc["sagitta"], arc["radius"])
        for arc in json.loads(outline.slight_arcs())
    ]


def finding_of(keys: dict[str, Any], glyph: str | None = None) -> Finding:
    return Finding(keys["kind"], tuple(keys["at"]), keys["amount"], keys["message"], glyph, keys.get("location", {}))
