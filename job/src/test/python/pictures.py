"""Images for the tests, drawn and measured by Pillow."""

from __future__ import annotations

import io

from PIL import Image

RED = (200, 30, 30)


def encoded(width: int, height: int, kind: str = "PNG") -> bytes:
    file = io.BytesIO()
    Image.new("RGB", (width, height), RED).save(file, kind)
    return file.getvalue()


def opened(content: bytes | bytearray) -> tuple[str | None, tuple[int, int]]:
    """Returns the format and size of a picture, which must have kept its colour."""
    with Image.open(io.BytesIO(content)) as picture:
        assert_red(picture)
        return picture.format, picture.size


def assert_red(picture: Image.Image) -> None:
    corner = picture.convert("RGB").tobytes()[:3]
    assert all(abs(found - drawn) < 8 for found, drawn in zip(corner, RED, strict=True))
