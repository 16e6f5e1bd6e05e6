"""The sheets, columns and settings of the shared rules, and their readers."""
