"""This module prepares a company's logo for the report."""

import base64
import io

from PIL import Image

from analysis.errors import InputError

_MOST_PIXELS = 25_000_000
# Even a picture of noise at this size fits within the sign-off's limit.
_PRINTED_SIZE_PX = (440, 120)


def encoded(name: str, content: bytes) -> str:
    """Return an uploaded picture as a small PNG in Base64. It is drawn again, so only its pixels are kept."""
    too_large = InputError(f"{name} has more than 25 million pixels. Choose a smaller picture.")
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as picture:
            if picture.width * picture.height > _MOST_PIXELS:
                raise too_large
            small = picture.convert("RGBA")
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise InputError(f"{name} cannot be read as a picture. Choose a PNG or JPEG file.") from None
    small.thumbnail(_PRINTED_SIZE_PX)
    png = io.BytesIO()
    small.save(png, "PNG")
    return base64.b64encode(png.getvalue()).decode()
