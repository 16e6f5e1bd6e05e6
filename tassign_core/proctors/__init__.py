"""Exam seating with the fewest proctors."""
