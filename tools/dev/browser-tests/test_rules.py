"""Changes of layout that lie outside the rules' own values, in fonts that fontc compiles."""

import json
import subprocess
from pathlib import Path

import pytest
import sources

STACKING = """table GDEF { GlyphClassDef , , [H I], ; } GDEF; markClass I <anchor 0 0> @top;
feature mkmk { lookupflag %s; pos mark I <anchor 0 700> mark @top; } mkmk;"""
JOINING = "feature curs { lookupflag %s; pos cursive I <anchor 0 0> <anchor 600 90>; } curs;"
NESTED = """lookup plain { sub I by H; } plain; lookup same { sub I by I; } same;
lookup inner { sub H H I' lookup %s; } inner; feature calt { sub I' lookup inner I; } calt;"""
DEVICE = "feature kern { pos H I <0 0 -9 0 <device NULL> <device NULL> <device 11 %s> <device NULL>>; } kern;"
CARET = "table GDEF { LigatureCaretByPos H %s; } GDEF;"


@pytest.mark.parametrize(
    ("features", "values", "messages", "not_compared"),
    [
        (STACKING, ["UseMarkFilteringSet [I]", "0"], ["I H I: I no longer attaches"], []),
        (JOINING, ["0", "RightToLeft"], ["I + I (cursive): the other of the two now stays on the baseline"], []),
        (NESTED, ["same", "plain"], ["calt: H H I I now becomes H H H I"], []),
        (DEVICE, ["-1", "1"], [], ["the GPOS device table"]),
        (CARET, ["200", "300"], [], ["the GDEF ligature caret table"]),
    ],
)
def test_it_is_named(
    program: str, tmp_path: Path, features: str, values: list[str], messages: list[str], not_compared: list[str]
) -> None:
    sources.write_ufo(tmp_path / "Bow.ufo", "Regular", width=80)
    for name, value in zip(["old.ttf", "new.ttf"], values, strict=True):
        (tmp_path / "Bow.ufo/features.fea").write_text(features % value)
        subprocess.run(["fontc", "Bow.ufo", "-o", name], cwd=tmp_path, check=True)
    command = [program, "diff", "old.ttf", "new.ttf", "--json"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, check=False)
    report = json.loads(run.stdout)
    assert [change["message"] for change in report["font_changes"]] == messages
    assert report["not_compared"] == not_compared
