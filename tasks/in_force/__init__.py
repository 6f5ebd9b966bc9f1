"""The plan in force: where it comes from, the planner's edits, and what it binds the next plan to."""
