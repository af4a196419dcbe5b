"""Runs Treadle in a Windows console whose code page is not UTF-8.

Usage: console.py WINE TREADLE.exe
"""

import os
import pty
import re
import shutil
import sys
import tempfile
from pathlib import Path

FILES = {
    "한글.fiber": "1 + nothing",
    "sum.stfae": "1 + 2",
    "bytes.lgf": r'; print "a\255b\237\149\156\n"',
}
CALLS = [
    ("check .", "한글.fiber:1:5"),
    ("show derivation sum.stfae", "⊢"),
    ("run bytes.lgf", "a\ufffdb한"),
]


def shown_by(command):
    """Wine makes a console of a terminal."""
    pid, terminal = pty.fork()
    if pid == 0:
        os.execv(command[0], command)
    output = b""
    try:
        while chunk := os.read(terminal, 4096):
            output += chunk
    except OSError:
        pass
    os.waitpid(pid, 0)
    return re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", "", output.decode(errors="backslashreplace"))


wine, treadle = map(os.path.abspath, sys.argv[1:])
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    shutil.copy(treadle, ".")
    for name, text in FILES.items():
        Path(name).write_text(text)
    for page in 437, 949:
        for words, expected in CALLS:
            shown = shown_by([wine, "cmd", "/c", f"chcp {page} & treadle {words}"])
            assert str(page) in shown and expected in shown, shown
print("the console shows Hangul and symbols in code pages 437 and 949")
