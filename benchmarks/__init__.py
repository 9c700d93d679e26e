"""Benchmarks and testers. Run each as `python -m benchmarks.NAME --help`."""
