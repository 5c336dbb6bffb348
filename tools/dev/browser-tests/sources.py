"""A small two-master family of our own, written as UFOs and a designspace."""

import plistlib
from pathlib import Path
from xml.sax.saxutils import quoteattr

# Both names would run as script in a page that took them for markup.
FAMILY = "<img src=x onerror=alert(1)> Bow"
AWKWARD_GLYPH = "<script>"

Point = tuple[float, float, str | None]


def stem(left: float, width: float, bow: float) -> list[Point]:
    """A stem 700 tall whose sides bow inward by `bow`."""
    right = left + width
    return [
        (left, 0, "qcurve"),
        (right, 0, "line"),
        (right - 2 * bow, 350, None),
        (right, 700, "qcurve"),
        (left, 700, "line"),
        (left + 2 * bow, 350, None),
    ]


def glif(name: str, character: str | None, contours: list[list[Point]]) -> str:
    def point(x: float, y: float, kind: str | None) -> str:
        return f'<point x="{x}" y="{y}"' + (f' type="{kind}"/>' if kind else "/>")

    outline = "".join(f"<contour>{''.join(point(*p) for p in points)}</contour>" for points in contours)
    code = f'<unicode hex="{ord(character):04X}"/>' if character else ""
    return (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<glyph name={quoteattr(name)} format="2">'
        f'<advance width="600"/>{code}<outline>{outline}</outline></glyph>'
    )


def write_i(ufo: Path, width: float, bow: float) -> None:
    (ufo / "glyphs/I_.glif").write_text(glif("I", "I", [stem(200, width, bow)]))


def write_ufo(ufo: Path, style: str, width: float) -> None:
    (ufo / "glyphs").mkdir(parents=True)
    metrics = {"unitsPerEm": 1000, "ascender": 800, "descender": -200, "capHeight": 700, "xHeight": 500}
    files = {"I": "I_.glif", "H": "H_.glif", AWKWARD_GLYPH: "awkward.glif"}
    lists = {
        "metainfo": {"creator": "arcglyph", "formatVersion": 3},
        "fontinfo": {"familyName": FAMILY, "styleName": style, **metrics},
        "lib": {"public.glyphOrder": list(files), "com.github.googlei18n.ufo2ft.useProductionNames": False},
        "layercontents": [["public.default", "glyphs"]],
        "glyphs/contents": files,
    }
    for name, value in lists.items():
        (ufo / f"{name}.plist").write_bytes(plistlib.dumps(value))
    (ufo / "features.fea").write_text("feature ss01 { sub I by H; } ss01;\n")
    write_i(ufo, width, bow=4)
    bar = [(100, 320, "line"), (450, 320, "line"), (450, 380, "line"), (100, 380, "line")]
    (ufo / "glyphs/H_.glif").write_text(glif("H", "H", [stem(60, width, 4), stem(400, width, 4), bar]))
    (ufo / "glyphs/awkward.glif").write_text(glif(AWKWARD_GLYPH, None, [stem(100, width, 9)]))


def write_family(folder: Path) -> Path:
    """Writes the masters and their designspace, and returns the latter."""
    sources = instances = ""
    for style, weight, width in [("Regular", 400, 80), ("Bold", 700, 160)]:
        write_ufo(folder / f"masters/{style}.ufo", style, width)
        location = f'<location><dimension name="Weight" xvalue="{weight}"/></location>'
        sources += f'<source filename="masters/{style}.ufo" name="{style}">{location}</source>'
        instances += f'<instance familyname="Bow" stylename="{style}">{location}</instance>'
    designspace = folder / "Bow.designspace"
    designspace.write_text(
        '<?xml version="1.0" encoding="UTF-8"?>\n<designspace format="4.1">'
        '<axes><axis tag="wght" name="Weight" minimum="400" default="400" maximum="700"/></axes>'
        f"<sources>{sources}</sources><instances>{instances}</instances></designspace>"
    )
    return designspace
