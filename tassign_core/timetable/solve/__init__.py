"""From a problem to its best plan and a proved bound."""
