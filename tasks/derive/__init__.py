"""Works out what is feasible, and what can stay of the plan in force."""
