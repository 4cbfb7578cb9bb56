"""Retake the manual's screenshots from the example line: `python -m scripts.screenshots`.

The script starts a dashboard of its own on 127.0.0.1, with an empty data folder. It needs the development requirements,
and Chromium on PATH or in the CHROMIUM environment variable. Each alternative is prepared through the Python interface
and opened by a shared link, so that the script depends on few of the labels on screen.
"""

import io
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import sync_playwright

import linerisk
from linerisk.hosting.store import Store, new_id
from linerisk.project import file as project_file
from tests.support.browser import Planner, launch, serve

IMAGES = Path(__file__).resolve().parents[1] / "docs" / "images"
# The name of each image, and the address of its page.
EXISTING_LINE_PAGES = {"overview": "", "new-line": "new", "line": "line", "station": "station", "rating": "capacity"}
ALTERNATIVE_PAGES = {"alternative": "wind", "compare": "compare", "report": "report"}
_PALETTE_COLOURS = 256
_QUIET_MS = 1500


def main() -> None:
    """Save every screenshot in docs/images."""
    with tempfile.TemporaryDirectory() as folder, serve(folder) as address, sync_playwright() as playwright:
        planner = Planner(launch(playwright), address)
        for name, page in EXISTING_LINE_PAGES.items():
            _save(planner.open(page), name)
        share_id = _share_an_alternative(Path(folder))
        for name, page in ALTERNATIVE_PAGES.items():
            _save(planner.open(f"{page}?share={share_id}"), name)


def _share_an_alternative(data_folder: Path) -> str:
    """Store the example with a larger conductor as its alternative, and return the id of the shared link."""
    path = data_folder / "alternative.linerisk"
    linerisk.example().alternative("Reconductor with Drake", {"line.conductor_choice.name": "Drake"}).save(path)
    share_id = new_id()
    Store(data_folder).save("share", share_id, "screenshots", project_file.read(path.name, path.read_bytes()))
    return share_id


def _save(planner: Planner, name: str) -> None:
    """Save the window once the page is drawn, as a PNG with a palette, which keeps the file small."""
    planner.settle(_QUIET_MS)
    picture = planner.page.screenshot(style="[data-testid=stToast] { display: none }")
    path = IMAGES / f"{name}.png"
    with Image.open(io.BytesIO(picture)) as image:
        image.convert("RGB").quantize(_PALETTE_COLOURS, Image.Quantize.FASTOCTREE).save(path, optimize=True)
    print(f"Wrote {path} ({path.stat().st_size // 1000} kB).")


if __name__ == "__main__":
    main()
