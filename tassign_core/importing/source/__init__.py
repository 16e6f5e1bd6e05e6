"""Step 1: the file as a table, and what its cells look like. Nothing here knows the workbook."""
