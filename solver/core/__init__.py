"""What every solver shares: the problem, a plan, its rules and its measures."""
