"""Step 3: reads the file by its mapping, which is never second-guessed here, and drafts the edits."""
