"""Turns the bytes of a text file into text, whichever program and country it came from."""

import codecs
import locale
import re
import unicodedata

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# What Excel's "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)" write in Latin scripts, likeliest first.
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850")
_OTHER = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp932", "gb18030", "cp949", "cp950", "koi8_r", "cp866")
_SAMPLE = 100_000
_PUNCTUATION = "’‘“”„«»–—…·•°€£§×½¼¾\xa0"


def encoding_of(content: bytes) -> str | None:
    """None for bytes that are not text."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 > min(even, odd) * 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    if re.search(rb"[\x00-\x06\x0e-\x19]", sample[:1_000]):
        return None
    return "utf-8" if _decodes(content, "utf-8") else _code_page(content)


def _decodes(content: bytes, encoding: str) -> bool:
    decode = codecs.getincrementaldecoder(encoding)().decode
    try:
        for start in range(0, len(content), _SAMPLE):
            decode(content[start : start + _SAMPLE], start + _SAMPLE >= len(content))
    except UnicodeDecodeError:
        return False
    return True


def _code_page(content: bytes) -> str | None:
    """No file names its code page. Statistics need more accents than a list of names has, so try sense first."""
    start = re.search(rb"[\x80-\xff]", content)
    begin = content.rfind(b"\n", 0, start.start() if start else 0) + 1
    words = [word for word in re.findall(rb"[^\s,;\"]+", content[begin : begin + _SAMPLE]) if not word.isascii()]
    own = locale.getencoding().lower()  # on Windows, the page in which this user's Excel writes
    pages = [page for page in (own, *_LATIN) if page.startswith(("cp", "mac")) and _decodes(content, page)]
    if own in pages and own in _OTHER:
        return own
    odd = {page: sum(_is_odd(word.decode(page, "replace")) for word in words) for page in pages}
    latin = min(pages, key=odd.__getitem__, default=None)
    if latin and odd[latin] <= len(words) / 4:
        return latin
    from charset_normalizer import from_bytes

    likeliest = from_bytes(b" ".join(words), cp_isolation=list(_OTHER)).best()
    foreign = sum(byte > 127 for word in words for byte in word) > sum(map(len, words)) / 2
    return likeliest.encoding if likeliest and foreign and _decodes(content, likeliest.encoding) else latin


def _is_odd(word: str) -> bool:
    """Whether no language in Latin script would write this: "Mu¤oz", "RenŽe", "Èâàíîâ"."""
    if re.search(r"[^\x00-\x7f]{4}|[^\W\d_][‘“”„«»…•°€£§×½¼¾][^\W\d_]", word):
        return True
    for before, letter, after in zip(f" {word}", word, f"{word[1:]} ", strict=False):
        if letter.isascii() or letter in _PUNCTUATION:
            continue
        if not unicodedata.name(letter, "").startswith("LATIN") or letter == "ƒ":
            return True
        if (letter.isupper() and before.islower()) or (letter.islower() and after.isupper()):
            return True
    return False
