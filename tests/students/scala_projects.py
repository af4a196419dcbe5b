"""Copies of the sbt projects in `scala/`, with faults planted in their `Implementation.scala`.

Usage: scala_projects.py LANGUAGE FOLDER    makes a copy with that language's faults
"""

import shutil
import sys
from pathlib import Path

SOURCES = Path(__file__).parent / "scala"
# Each is a piece of the right interpreter, and what replaces it.
FAULTS = {
    "fiber": [
        ("Number(a % b)", "Number(a.mod(b.abs))"),
        ("scope.getOrElse(name, fail())", "scope(name)"),
        ("Items(_ :: tail)) => Items(tail)", "Items(_ :: _)) => Items(List(member(value, name)))"),
        ("Truth(items.nonEmpty)", "if (items.isEmpty) Truth(false) else ???"),
    ],
    "fabric": [
        ("List(left, right).forall", "List(left, right).take(1).forall"),
        ("Left(a / b)", "Left(a.abs / b)"),
    ],
    "stfae": [("isBelow(q, p) &&", "isBelow(p, q) &&"), ("else a * b", "else (a * b).toInt")],
    "vae": [
        ("case (name, true, true) =>", "case (name, _, true) =>"),
        ("occurrences(expr, Set.empty).collect { case (name, true, _) => name }", "???"),
    ],
}


def find(project, name):
    return next(path for path in project.rglob(name) if "target" not in path.parts[-6:])


def copy(language, folder):
    shutil.copytree(SOURCES / ("stfae" if language in ("stfae", "vae") else "fiber"), folder)
    if language == "vae":
        build = folder / "build.sbt"
        build.write_text(build.read_text().replace('"stfae"', '"vae"'))
        shutil.copy(SOURCES / "vae/Implementation.scala", find(folder, "Implementation.scala"))
    if language == "fabric":
        # The two courses share their build.
        build, sources = folder / "build.sbt", find(folder, "Implementation.scala").parent
        build.write_text(build.read_text().replace('"fiber"', '"fabric"'))
        for name in ["Expr.scala", "Value.scala"]:
            (sources / name).unlink()
        shutil.copytree(SOURCES / "fabric", sources, dirs_exist_ok=True)
    return folder


def planted(text, faults):
    for right, wrong in faults:
        assert text.count(right) == 1, right
        text = text.replace(right, wrong)
    return text


def plant(project, faults):
    """Returns the text that the file had."""
    implementation = find(project, "Implementation.scala")
    right = implementation.read_text()
    implementation.write_text(planted(right, faults))
    return right


if __name__ == "__main__":
    plant(copy(sys.argv[1], Path(sys.argv[2])), FAULTS[sys.argv[1]])
