"""Plan quality against time, rivals, optima and bounds. `python -m benchmarks.quality --help` lists the sections."""
