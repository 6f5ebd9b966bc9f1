"""Questions asked beside a run: scenarios, comparisons, promises and tuning."""
