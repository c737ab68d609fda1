"""The lab, as it heads a report. Its logo is judged by its content, and kept at the size at which it is printed."""

import base64
import io
import warnings
from dataclasses import dataclass

from lampcore.core.errors import InputError

_MOST_BYTES = 2_000_000
_MOST_PIXELS_A_SIDE = 4000
_KEPT_PIXELS = (900, 400)
LOGO_LIMITS = f"a PNG or JPEG of at most {_MOST_BYTES / 1e6:g} MB and {_MOST_PIXELS_A_SIDE:,} pixels a side"


@dataclass(frozen=True)
class Lab:
    """The name and the address are empty until they are set."""

    name: str = ""
    address: str = ""
    logo: bytes | None = None
    numbering: str = ""

    @property
    def logo_format(self) -> str:
        """`png` or `jpeg`."""
        return "png" if self.logo and self.logo.startswith(b"\x89PNG") else "jpeg"

    @property
    def logo_uri(self) -> str:
        """The logo as the `src` of an image; empty if there is none."""
        if self.logo is None:
            return ""
        return f"data:image/{self.logo_format};base64,{base64.b64encode(self.logo).decode('ascii')}"


def checked_logo(content: bytes, filename: str) -> bytes:
    """The picture, drawn anew: upright, in RGB, and with nothing else that its file held."""
    from PIL import Image, ImageOps

    def refusal(fault: str) -> InputError:
        return InputError(f"“{filename[:80]}” {fault}. A logo must be {LOGO_LIMITS}.")

    if len(content) > _MOST_BYTES:
        raise refusal(f"is larger than {_MOST_BYTES / 1e6:g} MB")
    try:
        with warnings.catch_warnings(action="ignore"):
            opened = Image.open(io.BytesIO(content), formats=("PNG", "JPEG"))
            if max(opened.size) > _MOST_PIXELS_A_SIDE:
                raise refusal(f"is {opened.width:,} by {opened.height:,} pixels")
            picture = ImageOps.exif_transpose(opened)
            if picture.mode.startswith("I"):
                # Converting 16-bit grey would cut every value off at 255.
                picture = picture.point(lambda grey: grey / 256).convert("L")
            picture = picture.convert("RGBA" if opened.format == "PNG" else "RGB")
    except InputError:
        raise
    except Image.UnidentifiedImageError:
        raise refusal("is not a PNG or JPEG picture") from None
    except Image.DecompressionBombError:
        raise refusal("has too many pixels") from None
    except (OSError, SyntaxError, ValueError):
        raise refusal("is damaged") from None
    picture.thumbnail(_KEPT_PIXELS)
    picture.info.clear()
    kept = io.BytesIO()
    picture.save(kept, "PNG" if opened.format == "PNG" else "JPEG", quality=92)
    return kept.getvalue()
