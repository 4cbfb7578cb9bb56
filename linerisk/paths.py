"""Locate the application's own files, in a checkout or in an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
_INSTALLED = PACKAGE / "dashboard"
_ROOT = _INSTALLED if _INSTALLED.is_dir() else PACKAGE.parent

APP = _ROOT / "app.py"
PAGES = _ROOT / "pages"
METHODS = _ROOT / "docs" / "methods"
SHELL = PACKAGE / "shell.py"
ASSETS = PACKAGE / "assets"
