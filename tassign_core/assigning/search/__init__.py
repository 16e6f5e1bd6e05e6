"""The tuned path to a best plan: annealing finds plans, while prices and the solver bound them, side by side."""
