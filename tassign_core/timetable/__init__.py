"""A whole week for each assistant, with the least time spent at work."""
