"""Turns the bytes of a text file into text, whichever program and country it came from."""

import codecs
import locale
import re
import unicodedata
from itertools import islice

from tassign_core.findings import TassignError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# What Excel's "CSV", "CSV (Macintosh)" and "CSV (MS-DOS)" write in Latin scripts, likeliest first.
_LATIN = ("cp1252", "cp1250", "mac_roman", "cp850")
_ALPHABETS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "koi8_r", "cp866")
# The bytes of each page's everyday characters. Korean's lie within Chinese's, so it is tried first.
_EAST_ASIAN = {
    "cp932": rb"[\x81-\x98].",
    "cp949": rb"[\xb0-\xc8][\xa1-\xfe]",
    "cp936": rb"[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]",
    "cp950": rb"[\xa1-\xc6].",
}
_PADDING = re.compile(r"\x00+(?=[,;\t\r\n\"]|$)")  # what a fixed-width export leaves at the end of a cell
_SAMPLE = 100_000
_LEAST_CHARACTERS = 12
_LEAST_FIT, _LEAST_LEAD = 0.4, 0.1  # in how well the letters' frequencies fit a language, from 0 to 1
_PUNCTUATION = "’‘“”„«»–—…·•°€£§×½¼¾\xa0"


def opening_of(content: bytes) -> str | None:
    """The start of the text, near enough to tell what kind of file it is. None for bytes that are not text."""
    text = content[:1_000].decode(_evident(content) or "ascii", "ignore")
    unpadded = _PADDING.sub("", text) if re.search(r"[,;\t].*\n", text) else text
    return None if re.search(r"[\x00-\x06\x0e-\x19]", unpadded) else text


def encoding_of(name: str, content: bytes) -> str:
    unicode = _evident(content) or "utf-8"
    if _decodes(content, unicode):
        return unicode
    fix = 'Open it in Excel, check its names, and save it as "CSV UTF-8" or as a workbook.'
    if _evident(content) or _is_mostly_utf8(content):
        line = content.decode(unicode, "replace").partition("\ufffd")[0].count("\n") + 1
        raise TassignError(f"Line {line} of {name} has a letter in another encoding than the rest.", fix)
    if page := _code_page(content):
        return page
    raise TassignError(f"{name} does not say which encoding it is in, and its letters could be read several ways.", fix)


def _evident(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    sample = content[:_SAMPLE]
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 8 > min(even, odd) * 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _is_mostly_utf8(content: bytes) -> bool:
    """Judged by whole runs of high bytes, which text in a code page seldom gets right by chance."""
    runs = [run[0] for run in islice(re.finditer(rb"[\x80-\xff]+", content), 1_000)]
    return 2 * sum(_decodes(run, "utf-8") for run in runs) >= len(runs)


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
    if own in pages and own in (*_ALPHABETS, *_EAST_ASIAN):
        return own
    text = b" ".join(words)
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", text.replace(b"\xa0\xa0", b""))]
    alone = 2 * sum(bool(re.fullmatch(rb"[\xa1-\xfe]{2}", word)) for word in words)  # one Chinese character
    # Accents come in ones and twos, among plain letters. Other scripts do not.
    if alone + sum(run for run in runs if run > 2) > sum(runs) / 2:
        page = _east_asian_page(text) or _alphabet_page(text)
        return page if page and _decodes(content, page) else None
    return min(pages, key=lambda page: sum(_is_odd(word.decode(page, "replace")) for word in words), default=None)


def _east_asian_page(text: bytes) -> str | None:
    for page, everyday in _EAST_ASIAN.items():
        found = {letter.encode(page, "replace") for letter in text.decode(page, "replace") if not letter.isascii()}
        common = sum(bool(re.fullmatch(everyday, letter)) for letter in found)
        if common >= max(_LEAST_CHARACTERS, 0.9 * len(found)):
            return page
    return None


def _alphabet_page(text: bytes) -> str | None:
    """A little text decodes as well into one alphabet as into the next, so the best must be clearly so."""
    from charset_normalizer import from_bytes

    matches = (from_bytes(text, cp_isolation=[page], threshold=0.1).best() for page in _ALPHABETS)
    fits = sorted((match.coherence if match else 0.0, page) for match, page in zip(matches, _ALPHABETS, strict=True))
    (second, _), (best, page) = fits[-2:]
    return page if best >= max(second + _LEAST_LEAD, _LEAST_FIT) else None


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
