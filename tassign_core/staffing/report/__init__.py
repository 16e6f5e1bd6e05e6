"""The result sheets of a plan."""
