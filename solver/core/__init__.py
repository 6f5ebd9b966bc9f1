"""What every solver shares: the problem, a plan, the rules, and compilation."""
