"""The tuned path to a best plan: annealing finds plans, prices and the solver bound them, and they race."""
