"""Draws the installer's icon and side picture, a week with some periods filled, so that no binary is committed."""

import struct
from collections.abc import Callable

Colour = tuple[int, int, int]

_NAVY, _PALE, _WHITE, _AMBER = (31, 56, 100), (74, 104, 155), (255, 255, 255), (255, 192, 0)
_WEEK = ((_WHITE, _PALE, _WHITE), (_PALE, _AMBER, _PALE), (_WHITE, _WHITE, _PALE))
_ICON_SIZES = (16, 32, 48, 64)
_SIDE_WIDTH, _SIDE_HEIGHT = 164, 314  # what NSIS's welcome page has room for


def icon() -> bytes:
    """An .ico file."""
    header, images = struct.pack("<3H", 0, 1, len(_ICON_SIZES)), b""
    first_image = len(header) + 16 * len(_ICON_SIZES)
    for size in _ICON_SIZES:
        opaque_mask = bytes((size + 31) // 32 * 4 * size)
        image = _bitmap_header(size, 2 * size) + _pixels(size, size, _week(0, 0, size)) + opaque_mask
        header += struct.pack("<4B2H2I", size, size, 0, 0, 1, 24, len(image), first_image + len(images))
        images += image
    return header + images


def side_picture() -> bytes:
    """A .bmp file."""
    header = _bitmap_header(_SIDE_WIDTH, _SIDE_HEIGHT)
    pixels = _pixels(_SIDE_WIDTH, _SIDE_HEIGHT, _week(left=18, top=24, size=128))
    start = 14 + len(header)
    return b"BM" + struct.pack("<3I", start + len(pixels), 0, start) + header + pixels


def _week(left: int, top: int, size: int) -> Callable[[int, int], Colour]:
    """The colour of each pixel. The picture is 16 units square: three cells of 4, with gaps of 1."""

    def colour(x: int, y: int) -> Colour:
        column, across = divmod((x - left) * 16 // size, 5)
        row, down = divmod((y - top) * 16 // size, 5)
        return _WEEK[row][column] if across and down and 0 <= row < 3 and 0 <= column < 3 else _NAVY

    return colour


def _bitmap_header(width: int, height: int) -> bytes:
    return struct.pack("<3I2H6I", 40, width, height, 1, 24, 0, 0, 0, 0, 0, 0)


def _pixels(width: int, height: int, colour: Callable[[int, int], Colour]) -> bytes:
    """Bottom row first, and blue first. Every width here is a multiple of 4, so rows need no padding."""
    return b"".join(bytes(reversed(colour(x, y))) for y in reversed(range(height)) for x in range(width))
