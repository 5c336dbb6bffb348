"""Prints tools/source/data/glyph-names.txt from Glyphs' GlyphData.xml.

Usage: python make.py GlyphData.xml > glyph-names.txt
"""

import re
import sys
from xml.etree import ElementTree

# The reader works these out, or takes them for alternates and parts.
NEEDS_NO_ENTRY = re.compile(r"uni[0-9A-F]{4}|u[0-9A-F]{4,6}|_.*|.*[.\s].*|")


def characters(path: str) -> dict[str, str]:
    """Each name with its code point in hexadecimal. A glyph's own name wins over another's older one."""
    glyphs = [glyph.attrib for glyph in ElementTree.parse(path).iter("glyph") if "unicode" in glyph.attrib]
    older = {name.strip(): glyph["unicode"] for glyph in glyphs for name in glyph.get("altNames", "").split(",")}
    names = older | {glyph["name"]: glyph["unicode"] for glyph in glyphs}
    return {name: code for name, code in names.items() if not NEEDS_NO_ENTRY.fullmatch(name)}


if __name__ == "__main__":
    for name, code in sorted(characters(sys.argv[1]).items()):
        print(name, code)
