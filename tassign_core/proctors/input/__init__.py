"""The sheets and their example; from tables to a problem, and to the plan now in the sheets."""
