"""Step 2: proposes a mapping from headings and contents, and asks where two readings are plausible."""
