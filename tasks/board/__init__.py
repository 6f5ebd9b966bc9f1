"""What the planner's board shows, and how it prices a move. `flows/board` keeps the draft and serves it."""
