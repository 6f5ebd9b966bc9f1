"""What follows from the findings: orders are set aside, or the run stops."""
