"""This module reads the operator's choice of a tile server for the maps' background."""

import os
from dataclasses import dataclass
from urllib.parse import urlsplit

from analysis.errors import InputError


@dataclass(frozen=True)
class TileServer:
    """A source of map tiles. The browser asks it directly, so it learns which area the user is looking at."""

    url: str
    credit: str
    is_named_by_operator: bool

    @property
    def host(self) -> str:
        """The name of the machine that receives the requests."""
        return urlsplit(self.url).hostname or "this server"


OPENSTREETMAP = TileServer("https://tile.openstreetmap.org/{z}/{x}/{y}.png", "© OpenStreetMap contributors", False)


def tile_server() -> TileServer | None:
    """Return the operator's tile server, OpenStreetMap's if none is named, or None if backgrounds are forbidden."""
    url = os.environ.get("LINERISK_TILE_URL", "").strip()
    if not url:
        return OPENSTREETMAP
    if url.lower() == "none":
        return None
    if not all(placeholder in url for placeholder in ("{z}", "{x}", "{y}")):
        raise InputError(
            "The map has no background, because the server's setting LINERISK_TILE_URL does not contain "
            "{z}, {x} and {y}. Ask the server's operator to correct it."
        )
    return TileServer(url, os.environ.get("LINERISK_TILE_CREDIT", "").strip(), True)
