"""HTML in which every plain string is text. Only what `tag` returns is markup."""

from collections.abc import Iterable
from html import escape


class Markup(str):
    """Already safe to put in a page."""


def tag(name: str, *children: str | Iterable[str], **attributes: str) -> Markup:
    """`tag("td", "a < b", class_="x")` -> `<td class="x">a &lt; b</td>`."""
    parts = [part for child in children for part in ([child] if isinstance(child, str) else child)]
    inside = "".join(part if isinstance(part, Markup) else escape(part) for part in parts)
    opening = "".join(f' {key.rstrip("_")}="{escape(value)}"' for key, value in attributes.items() if value)
    return Markup(f"<{name}{opening}>{inside}</{name}>")
