"""The planner's board. `desk.py` holds the draft and is the place to start; `routes.py` puts it on the web."""
