"""People to pieces of work, under limits and scores that are all sums of terms. Nothing here knows a rule by name."""
