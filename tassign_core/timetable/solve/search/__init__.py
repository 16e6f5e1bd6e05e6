"""Column generation: loads are shared out, weeks are priced and fixed, and what does not fit is repaired."""
