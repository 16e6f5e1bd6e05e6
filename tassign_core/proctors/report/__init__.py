"""The result sheets of the proctors template, and what each person is told."""
