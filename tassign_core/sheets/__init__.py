"""Cells in, cells out: the schema, the tolerant readers and result sheets, with no file format in sight."""
