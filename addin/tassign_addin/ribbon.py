"""The ribbon's XML. Its Add a rule menu is made from the templates' declarations, so a new rule needs no line here."""

import re
from xml.sax.saxutils import quoteattr

from tassign_addin.vba import office_text
from tassign_core import catalog
from tassign_core.sheets.options import wishes

_RULES = "<!-- rules -->"


def ribbon_xml() -> str:
    return office_text("ribbon.xml").replace(_RULES, "\n".join(map(_menu, catalog.TEMPLATE_NAMES)))


def _menu(template: str) -> str:
    buttons = (
        f'<button id="add_{template}_{number}" tag="{_words(name)}" onAction="Buttons.TassignAdd" '
        f"label={quoteattr(wish.replace('&', '&&'))} screentip={quoteattr(f'Adds {name}')}/>"
        for number, (name, wish) in enumerate(wishes(catalog.template(template)).items())
    )
    return "\n".join([f'<menu id="add_{template}" label="{template.capitalize()}">', *buttons, "</menu>"])


def _words(name: str) -> str:
    """The launcher passes on only small letters and spaces."""
    return " ".join(re.findall("[a-z]+", name.lower()))
