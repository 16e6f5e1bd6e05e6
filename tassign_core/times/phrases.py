"""Groups the tokens of a typed time: days apart from times of day, and each of those into the items of a list."""

from collections.abc import Sequence

from tassign_core.findings import BadValue
from tassign_core.times.days import day_meant
from tassign_core.times.tokens import Part, Token
from tassign_core.words import quoted

EXAMPLE = "Write days and times, such as Mon Wed 09:00-10:30 or 2027-01-14 09:00-11:00."
DAY_PARTS = (Part.DAYS, Part.DATE)


def runs_in(tokens: Sequence[Token]) -> list[list[Token]]:
    """Cuts a line wherever days give way to times, or times to days. Joining words stay with the run before."""
    runs: list[list[Token]] = []
    for token in tokens:
        if token.part is Part.OTHER:
            meant = day_meant(token.text)
            fix = f"Did you mean {meant}?" if meant else f"{EXAMPLE} Rooms and remarks go in a column of their own."
            raise BadValue(f"{quoted(token.text)} is not a day, a date or a time of day", fix)
        joins = token.part in (Part.TO, Part.COMMA)
        if runs and (joins or (token.part in DAY_PARTS) == (runs[-1][0].part in DAY_PARTS)):
            runs[-1].append(token)
        elif token.part is Part.TO and token.text.isalpha():
            raise BadValue(f"nothing comes before {quoted(token.text)}", EXAMPLE)
        elif not joins:
            if runs and runs[-1][-1].part is Part.TO and runs[-1][-1].text.isalpha():
                if token.part is not Part.CLOCK:
                    raise BadValue("it starts and ends on different days", "Give each day its own times.")
                runs[-1].pop()
                runs.append([token._replace(part=Part.BEFORE), token])  # Mon until 10
            else:
                runs.append([token])
    return runs


def chains_in(tokens: Sequence[Token]) -> list[tuple[list[Token], bool]]:
    """The items of a list, each being tokens that belong together, and whether a dash is what joins them."""
    chains: list[tuple[list[Token], bool]] = []
    for before, token in zip([None, *tokens], tokens, strict=False):
        if token.part in (Part.TO, Part.COMMA, Part.BREAK):
            continue
        if chains and before and before.part in (Part.TO, Part.BEFORE, Part.AFTER):
            chains[-1] = [*chains[-1][0], token], not before.text.isalpha()
        else:
            chains.append(([token], False))
    return chains
