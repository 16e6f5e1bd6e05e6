"""A file name for each person that is legal everywhere, stays in its folder and is nobody else's."""

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

INDEX = "index"
_TAKEN = re.compile(rf"|{INDEX}|con|prn|aux|nul|(com|lpt)\d")  # blank, our own page, and Windows' devices
_LONGEST = 50  # characters, of up to four bytes each


def file_names(people: Sequence[str]) -> list[str]:
    """Without a suffix. Names that come out alike get a mark that depends on the name alone, not on its row."""
    stems = [_stem(person) for person in people]
    uses = Counter(stem.casefold() for stem in stems)
    return [
        f"{stem or 'person'}_{hashlib.sha256(person.encode(errors='replace')).hexdigest()[:8]}"
        if uses[stem.casefold()] > 1 or _TAKEN.fullmatch(stem.casefold())
        else stem
        for person, stem in zip(people, stems, strict=True)
    ]


def _stem(person: str) -> str:
    """Letters, accents and digits of any script, with a hyphen for whatever stood between them."""
    kept = (char if unicodedata.category(char)[0] in "LMN" else " " for char in unicodedata.normalize("NFKC", person))
    return "-".join("".join(kept).split())[:_LONGEST].strip("-")
