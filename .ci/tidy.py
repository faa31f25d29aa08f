"""Runs clang-tidy on every C++ file of a configured build: tidy.py BUILD_FOLDER [PATH_PREFIX ...].

Nearly all of clang-tidy's time goes into library headers, so the files of one target are checked together,
as one translation unit. Files whose private names clash with an earlier file's wait for another round.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DIAGNOSTIC = re.compile(r"^(?=\S.*\b(?:error|warning): )", re.MULTILINE)
# Only GCC has quadmath.h.
GCC_HEADERS = subprocess.check_output(["g++", "-print-file-name=include"], text=True).strip()
# Each instruction set would repeat the same lines.
ONE_TARGET = "-DHWY_COMPILE_ONLY_STATIC"

Flags = tuple[str, ...]


def sources_of(entry: dict[str, str]) -> list[Path]:
    """The project's files behind one compiler command. A unity build's file only includes others."""
    file = Path(entry["file"])
    if file.parent.name == "Unity":
        return [Path(name) for name in re.findall(r'#include "(.*)"', file.read_text())]
    return [file]


def groups(build: Path, prefixes: list[str]) -> list[tuple[Flags, list[Path]]]:
    """Files that can be checked together, with their flags; the largest group first."""
    found: dict[tuple[str, Flags], list[Path]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags = [word for before, word in zip(words, words[1:])
                 if re.match("-I|-D|-std=|-isystem$", word) or before == "-isystem"]
        for file in sources_of(entry):
            if build in file.parents or not str(file.relative_to(ROOT)).startswith(tuple(prefixes or [""])):
                continue
            # Highway includes such a file again, once for each instruction set.
            alone = str(file) if "HWY_TARGET_INCLUDE" in file.read_text() else ""
            found.setdefault((alone, tuple(flags)), []).append(file)
    return sorted(((flags, files) for (_, flags), files in found.items()), key=lambda group: -len(group[1]))


def diagnostics(flags: Flags, files: list[Path]) -> list[str]:
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as unit:
        unit.write("".join(f'#include "{file}"\n' for file in files))
        unit.flush()
        main = unit.name if len(files) > 1 else str(files[0])
        done = subprocess.run(["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", main, "--",
                               "-ferror-limit=0", "-w", "-idirafter", GCC_HEADERS, ONE_TARGET, *flags],
                              capture_output=True, text=True)
    found = [text for text in DIAGNOSTIC.split(done.stdout) if text.strip()]
    if done.returncode != 0 and not found:
        return [f"clang-tidy broke on {files[0]} [clang-diagnostic-error]\n{done.stderr}"]
    return found


def findings(flags: Flags, files: list[Path]) -> list[str]:
    found = diagnostics(flags, files)
    errors = [text for text in found if "[clang-diagnostic-error]" in text]
    if not errors or len(files) == 1:
        return found
    later = [file for file in files[1:] if any(text.startswith(f"{file}:") for text in errors)]
    if not all(text.startswith(tuple(f"{file}:" for file in later)) for text in errors):
        half = len(files) // 2
        return findings(flags, files[:half]) + findings(flags, files[half:])
    print("checked apart:", *(file.relative_to(ROOT) for file in later), flush=True)
    kept = [text for text in found if not text.startswith(tuple(f"{file}:" for file in later))]
    return kept + findings(flags, later)


def main() -> int:
    work = groups(Path(sys.argv[1]).resolve(), sys.argv[2:])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        found = {text for texts in pool.map(lambda group: findings(*group), work) for text in texts}
    print(*sorted(found), sep="", end="")
    print(f"clang-tidy: {len(found)} findings in {sum(len(files) for _, files in work)} files")
    return 1 if found or not work else 0


if __name__ == "__main__":
    sys.exit(main())
