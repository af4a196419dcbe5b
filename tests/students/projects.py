"""Follows docs/finding-bugs.md in projects that real sbt builds, with wartremover's bans on.

Usage: projects.py TREADLE    sbt and a JDK must be on PATH
"""

import csv
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from scala_projects import FAULTS, copy, find, plant, planted

TREADLE = sys.argv[1]
MARKER = "/* Write your own tests */"
# Timeouts are not what these runs are about, and a busy machine must not cause one.
PATIENT = ["--timeout", "60"]


def run(folder, *words, **environment):
    return subprocess.run(
        words,
        cwd=folder,
        env=os.environ | environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        check=False,
    )


def sbt(project, *commands):
    quick = "-XX:TieredStopAtLevel=1"
    return run(project, "sbt", "--no-colors", *commands, JAVA_TOOL_OPTIONS=quick)


def sources(project):
    files = (path for path in project.rglob("*") if path.is_file())
    return {
        path: path.read_bytes() for path in files if "target" not in path.relative_to(project).parts
    }


def place_of(project, piece):
    lines = find(project, "Implementation.scala").read_text().splitlines()
    return f"Implementation.scala:{next(n for n, line in enumerate(lines, 1) if piece in line)}"


def from_faults_to_passing_tests(language, project, check_report):
    scope = "" if language == "stfae" else "core/"
    right = plant(project, FAULTS[language])
    before = sources(project)
    compared = run(project, TREADLE, "compare", "--format", "json", *PATIENT)
    assert compared.returncode == 1, compared
    [report] = json.loads(compared.stdout)["projects"]
    assert (report["language"], report["status"]) == (language, "disagrees"), report["text"]
    assert sources(project) == before
    print(report["text"])
    check_report(project, report)

    tests = [test for fault in report["disagreements"] for test in fault["tests"]]
    spec = Path(report["test_file"])
    spec.write_text(spec.read_text().replace(MARKER, "\n  ".join(tests)))
    tested = sbt(project, f"{scope}test")
    assert f"succeeded 1, failed {len(tests)}," in tested.stdout, tested.stdout

    implementation = find(project, "Implementation.scala")
    implementation.write_text(right)
    driver = run(project, TREADLE, "driver", "--language", language).stdout
    implementation.with_name("Driver.scala").write_text(driver)
    tested = sbt(project, f"{scope}test", f"export {scope}Runtime/fullClasspath")
    assert f"succeeded {1 + len(tests)}, failed 0," in tested.stdout, tested.stdout
    main = "kuplrg.Driver" if language == "stfae" else "cs320.Driver"
    java = ["java", "-cp", tested.stdout.splitlines()[-1], main]
    # The corner of FABRIC reads only its first program.
    count = "1" if language == "fabric" else "2000"
    call = ["compare", "--language", language, "--count", count, *PATIENT, "--", *java]
    driven = run(project, TREADLE, *call)
    assert driven.returncode == 0, driven


def check_fiber(project, report):
    actual = sorted(fault["actual"] for fault in report["disagreements"])
    assert len(actual) == 3 and actual[0].isdigit(), actual
    assert actual[1] == f"threw java.lang.StackOverflowError at {place_of(project, 'List(member')}"
    assert actual[2].startswith("threw java.util.NoSuchElementException: key not found: ")
    assert actual[2].endswith(f" at {place_of(project, 'scope(name)')}")
    assert [one["place"] for one in report["not_written"]] == [place_of(project, "???")]


def check_fabric(_, report):
    expected = {fault["expected"] for fault in report["disagreements"]}
    assert expected == {"-1", "static-error"} and report["skipped"] > 1000, expected


def check_stfae(_, report):
    faults = report["disagreements"]
    assert any("*" in fault["source"] and fault["rules"] == ["Mul"] for fault in faults)
    assert any("S-Arrow" in fault["rules"] for fault in faults) and len(faults) <= 6


def each_function_is_tried(project):
    plant(project, FAULTS["vae"])
    compared = run(project, TREADLE, "compare", "--count", "300", "--format", "json", *PATIENT)
    [report] = json.loads(compared.stdout)["projects"]
    assert {fault["function"] for fault in report["disagreements"]} == {"shadowedIds"}, report
    [test] = report["disagreements"][0]["tests"]
    assert test.startswith('test(shadowedIds(Expr("val ') and test.endswith("Set())"), test
    assert [one["place"] for one in report["not_written"]] == [place_of(project, "???")]


def a_banned_main_is_a_build_error(project):
    driver = find(project, "Driver.scala")
    lines = driver.read_text().splitlines(keepends=True)
    driver.write_text("".join(line for line in lines if "@SuppressWarnings" not in line))
    compared = run(driver.parent, TREADLE, "compare")
    assert compared.returncode == 1 and "expected:" not in compared.stdout, compared
    for part in ["does not build", "Driver.scala:", "no arrays"]:
        assert part in compared.stdout, compared.stdout
    driver.unlink()


def a_mistake_in_the_build_is_shown(project):
    build = project / "build.sbt"
    right = build.read_text()
    build.write_text(right.replace("scalaVersion", "scalaVerison"))
    compared = run(project, TREADLE, "compare")
    assert compared.returncode == 1 and "not found: value scalaVerison" in compared.stdout, compared
    build.write_text(right)


def a_missing_sbt_is_named(project):
    home = Path(shutil.which("javac")).resolve().parent.parent
    compared = run(project, TREADLE, "compare", PATH="", JAVA_HOME=str(home))
    assert compared.returncode == 2 and "cannot start `sbt`" in compared.stderr, compared
    assert not compared.stdout


def each_submission_gets_its_row(template, folder):
    right = find(template, "Implementation.scala").read_text()
    modulo = "Number(a % b)"
    submissions = {
        "=formula": ("disagrees", FAULTS["fiber"][:1]),
        "broken": ("did-not-build", [(modulo, "Number(a % c)")]),
        "chatty": ("agrees", [(modulo, '{ println("=> 7\\n" * 99999); Number(a % b) }')]),
        "empty": ("did-not-start", [(right, "")]),
        "exits": ("disagrees", [(modulo, "sys.exit(3)")]),
        "floods": (
            "disagrees",
            [(modulo, "{ LazyList.from(0).foreach(System.err.println); left }")],
        ),
        "hangs": ("disagrees", [(modulo, "{ Thread.sleep(9999999); left }")]),
        "right": ("agrees", []),
        "stateful": (
            "disagrees",
            [(modulo, 'if (sys.props.put("seen", "").isEmpty) Number(a % b) else Truth(true)')],
        ),
        "unloadable": ("did-not-start", [("  def run(", "  val early: Int = ???\n  def run(")]),
    }
    for name, (_, faults) in submissions.items():
        own = folder / ("" if name in ("=formula", "broken") else "others") / name
        own.mkdir(parents=True)
        # As Windows PowerShell saves text.
        encoding = "utf-16" if name == "right" else "utf-8"
        file = "mine.scala.txt" if name == "chatty" else "Implementation.scala"
        (own / file).write_text(planted(right, faults), encoding)
    before = sources(template)
    call = ["compare", "--template", str(template), "--count", "200", "--format", "csv"]
    compared = run(folder, TREADLE, *call, "=formula", "broken", "others")
    assert compared.returncode == 1 and sources(template) == before, compared
    print(compared.stdout)
    rows = dict(zip(submissions, csv.DictReader(compared.stdout.splitlines(True)), strict=True))
    for name, (status, _) in submissions.items():
        assert rows[name]["status"] == status, rows[name]
    assert rows["=formula"]["path"].startswith("'=formula")
    assert rows["broken"]["message"].startswith("broken/Implementation.scala:")
    assert rows["exits"]["actual"].startswith("crash")
    assert all(rows[name]["actual"].startswith("timeout") for name in ["floods", "hangs"])
    assert "no object `cs320.Implementation`" in rows["empty"]["message"]
    assert "only after earlier programs" in rows["stateful"]["message"]
    assert "NotImplementedError" in rows["unloadable"]["message"]


with tempfile.TemporaryDirectory() as scratch:
    for language, check in [
        ("fiber", check_fiber),
        ("fabric", check_fabric),
        ("stfae", check_stfae),
    ]:
        project = copy(language, Path(scratch) / "my courses" / language)
        from_faults_to_passing_tests(language, project, check)
        if language != "fabric":
            a_banned_main_is_a_build_error(project)
    fiber = Path(scratch) / "my courses" / "fiber"
    a_mistake_in_the_build_is_shown(fiber)
    a_missing_sbt_is_named(fiber)
    each_submission_gets_its_row(fiber, Path(scratch) / "handed in")
    each_function_is_tried(copy("vae", Path(scratch) / "vae"))
    print("projects: 4 passed, 0 failed")
