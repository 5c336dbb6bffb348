"""Render, inspect and regression-test fonts and their sources.

>>> import arcglyph
>>> arcglyph.Font("sample").render("Hamburg", size=48).height
47
"""

import shutil
import sysconfig

from . import _native
from ._comparison import Comparison, FontChange, assert_snapshot, diff
from ._errors import Error, FontError, FontWarning, GlyphError, LimitError, OptionError, SnapshotError
from ._font import Axis, Font
from ._measures import Finding, SlightArc
from ._native import Bitmap
from ._pen import Pen

__version__ = _native.VERSION

__all__ = [
    "Axis",
    "Bitmap",
    "Comparison",
    "Error",
    "Finding",
    "Font",
    "FontChange",
    "FontError",
    "FontWarning",
    "GlyphError",
    "LimitError",
    "OptionError",
    "Pen",
    "SlightArc",
    "SnapshotError",
    "assert_snapshot",
    "diff",
]

# The `fontc` extra puts its program beside Python, which is on the PATH only in an active environment.
if _fontc := shutil.which("fontc", path=sysconfig.get_path("scripts")):
    _native.use_fontc(_fontc)
