"""How a file is read: the mapping, the answers that shape it, and the sheet that shows it."""
