"""The results and the KPIs of an audited plan."""
