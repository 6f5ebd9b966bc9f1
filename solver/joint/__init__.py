"""The default solver: simulated annealing over both stages at once, on the true cost."""
