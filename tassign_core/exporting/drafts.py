"""A mail for one person, as a file that a mail program opens ready to send. Nothing here sends anything."""

import re
from email.message import EmailMessage
from email.policy import SMTP

from tassign_core.exporting.wording import one_line

MARK = b"X-Mailer: tassign"

_WORD = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
_ADDRESS = re.compile(rf"{_WORD}(?:\.{_WORD})*@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+")
_ENCODED_WORD = "=?"  # in a header, what follows this is decoded, and may then hold anything


def address_in(email: str) -> str | None:
    """The one address in an Email cell, which may be `Name <address>`. None if it holds anything else."""
    named = re.fullmatch(r"[^<>@]*<([^<>]*)>", email.strip())
    user, _, domain = (named[1] if named else email).strip().removeprefix("mailto:").rpartition("@")
    try:
        address = f"{user}@{domain.encode('idna').decode()}"
    except UnicodeError:
        return None
    return address if _ADDRESS.fullmatch(address) and _ENCODED_WORD not in address else None


def draft(address: str, subject: str, body: tuple[str, str], calendar: tuple[str, bytes] | None) -> bytes:
    """`body`: in plain text and in HTML. `calendar`: the attachment's name and content."""
    message = EmailMessage(SMTP)
    message["X-Unsent"] = "1"
    message["X-Mailer"] = "tassign"
    message["To"] = address
    message["Subject"] = one_line(subject).replace(_ENCODED_WORD, "= ?")
    text, page = (part.encode(errors="replace").decode() for part in body)
    message.set_content(text, cte="quoted-printable")
    message.add_alternative(page, subtype="html", cte="quoted-printable")
    if calendar:
        name, content = calendar
        message.add_attachment(content, "text", "calendar", filename=name, params={"charset": "utf-8"})
    return message.as_bytes()
