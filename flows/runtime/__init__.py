"""What the flows run on: Prefect's session and server, tracking, Dask and notifications."""
