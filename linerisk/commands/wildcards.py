"""This module expands wildcards such as `*.zip` in the names of input files, because Windows' shells do not."""

import argparse
import glob
import os
from pathlib import Path

from analysis.errors import InputError

_OUTPUTS = {"output"}
_WRITES_ITS_FILE = {"backup"}


def expand(options: argparse.Namespace) -> None:
    """Replace each pattern among a command's input paths with the files that it matches, in alphabetical order."""
    if options.command in _WRITES_ITS_FILE:
        return
    for name, value in vars(options).items():
        if name in _OUTPUTS:
            continue
        if isinstance(value, Path):
            setattr(options, name, _only_match(value))
        elif isinstance(value, list) and all(isinstance(item, Path) for item in value):
            setattr(options, name, [match for pattern in value for match in _matches(pattern)])


def _matches(pattern: Path) -> list[Path]:
    """Return the files that a pattern matches. A path without wildcards, or that of an existing file, is kept."""
    text = str(pattern)
    if not ("*" in text or "?" in text) or os.path.lexists(text):
        return [pattern]
    # As on Windows, only * and ? are wildcards, so a folder may have brackets in its name.
    paths = map(Path, sorted(glob.glob(text.replace("[", "[[]"))))  # noqa: PTH207 - Path.glob takes no absolute pattern.
    if matches := [path for path in paths if path.is_file()]:
        return matches
    raise InputError(f"No file matches {pattern}. Check the folder and the pattern.")


def _only_match(pattern: Path) -> Path:
    """Return the one file that a pattern matches, for an argument that takes a single file."""
    first, *others = _matches(pattern)
    if others:
        raise InputError(f"{pattern} matches {len(others) + 1} files, but only one can be given here. Name that file.")
    return first
