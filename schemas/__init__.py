"""What the data and the settings must look like."""
