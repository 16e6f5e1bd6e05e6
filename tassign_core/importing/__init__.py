"""Brings a department's own file into the input sheets, in three steps.

1. `source` sees the file as a table, either way round, and says what its cells look like.
2. `guessing` proposes a `mapping`: what each column, row and word of the file means. Where it is unsure it asks, and
   the user's answers take the place of its guesses.
3. `rows` reads the table by that mapping alone, and drafts the edits to the `workbook`.
"""
