"""What changed between two fonts, or since a font's snapshots."""

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from . import _native
from ._font import Font
from ._types import FontData, Path

ACCEPT_VARIABLE = "ARCGLYPH_ACCEPT"


@dataclass(frozen=True)
class FontChange:
    """A change in layout, metrics, names, axes or hinting."""

    kind: str
    message: str
    glyphs: tuple[str, ...]


class Comparison:
    """The result of `diff`. Printed, it is the program's table."""

    def __init__(self, native: _native.Comparison) -> None:
        self._native = native

    def __str__(self) -> str:
        return self._native.table()

    def __repr__(self) -> str:
        return f"<arcglyph.Comparison: {self._native.summary()}>"

    @property
    def has_changes(self) -> bool:
        """Whether anything that a reader could see has changed."""
        return self._native.has_changes()

    @property
    def changed(self) -> list[str]:
        """The glyphs that changed, the worst first. One that has no name is given as "gid123"."""
        return self._names("changed")

    @property
    def added(self) -> list[str]:
        """The glyphs that only the new font has."""
        return self._names("added")

    @property
    def removed(self) -> list[str]:
        """The glyphs that only the old font has."""
        return self._names("removed")

    @property
    def font_changes(self) -> list[FontChange]:
        """The changes that are not in one glyph's drawing."""
        return [FontChange(one["kind"], one["message"], tuple(one["glyphs"])) for one in self.details["font_changes"]]

    @property
    def errors(self) -> list[str]:
        """What could not be compared, and why."""
        return list(self.details["errors"])

    @cached_property
    def details(self) -> dict[str, Any]:
        """Everything, as `arcglyph diff --json` prints it."""
        details: dict[str, Any] = json.loads(self._native.json())
        return details

    def save(self, path: Path) -> None:
        """Write a report: a page with pictures (.html), Markdown (.md) or JUnit XML (.xml)."""
        self._native.save(path)

    def _names(self, key: str) -> list[str]:
        return [glyph["name"] or f"gid{glyph['id']}" for glyph in self.details[key]]


def diff(
    old: Font | FontData,
    new: Font | FontData,
    *,
    sizes: Iterable[float] | None = None,
    glyphs: Iterable[str] | None = None,
    text: str | None = None,
    threshold: int | None = None,
    tolerance: float | None = None,
) -> Comparison:
    """Compare two fonts as `arcglyph diff` does: glyphs, layout, metrics, axes, names and hinting.

    `glyphs` keeps to the glyphs of these names, and `text` adds its lines, shaped. A pixel counts if it
    differs by `threshold` levels, and a move of up to `tolerance` font units is no change. The whole design
    space is compared, unless a font came from `Font.at`.
    """
    settings = _settings(sizes, glyphs, text, threshold, tolerance)
    return Comparison(_native.diff(_opened(old), _opened(new), settings))


def assert_snapshot(
    font: Font | FontData,
    folder: Path = "snapshots",
    *,
    sizes: Iterable[float] | None = None,
    glyphs: Iterable[str] | None = None,
    text: str | None = None,
    threshold: int | None = None,
    tolerance: float | None = None,
    report: Path | None = None,
) -> None:
    """Fail a test if a font differs from the snapshot store in `folder`, and write a `report` if it does.

    With ARCGLYPH_ACCEPT=1 in the environment, the store is made or brought up to date instead. It is the
    store of `arcglyph snapshot`, and the other options are those of `diff`.
    """
    __tracebackhide__ = True
    accepts = os.environ.get(ACCEPT_VARIABLE) == "1"
    native = _native.snapshot(_opened(font), folder, _settings(sizes, glyphs, text, threshold, tolerance), accepts)
    if native is None:
        if accepts:
            return
        raise AssertionError(f"there is no snapshot store in {os.fspath(folder)}; {ACCEPT_VARIABLE}=1 makes one")
    comparison = Comparison(native)
    if comparison.errors or (comparison.has_changes and not accepts):
        lines = [f"the font does not match {os.fspath(folder)}", str(comparison).rstrip()]
        if report is not None:
            comparison.save(report)
            lines.append(f"To see the changes, open {os.fspath(report)}.")
        if comparison.has_changes and not accepts:
            lines.append(f"To accept them, run again with {ACCEPT_VARIABLE}=1.")
        raise AssertionError("\n".join(lines))


def _opened(font: Font | FontData) -> _native.Font:
    return (font if isinstance(font, Font) else Font(font))._native


def _settings(
    sizes: Iterable[float] | None,
    glyphs: Iterable[str] | None,
    text: str | None,
    threshold: int | None,
    tolerance: float | None,
) -> "_native._Settings":
    names = [glyphs] if isinstance(glyphs, str) else glyphs
    return (None if sizes is None else list(sizes), None if names is None else list(names), text, threshold, tolerance)
