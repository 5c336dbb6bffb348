"""What the package raises. Each message names the cause, in the program's words."""


class Error(Exception):
    """The base of every exception of this package."""


class FontError(Error):
    """A font or a source cannot be read."""


class GlyphError(Error, LookupError):
    """A glyph is missing or damaged. The font's other glyphs can still be drawn."""


class OptionError(Error, ValueError):
    """An argument makes no sense, or names an axis or an instance that the font lacks."""


class LimitError(Error):
    """The input is past one of the limits that keep a small file from taking forever."""


class SnapshotError(Error):
    """A snapshot store cannot be read or written."""


class FontWarning(UserWarning):
    """The result may not be what was meant: a character is missing, or a source is unfinished."""
