"""Questions asked beside a run: scenarios, comparisons and tuning."""
