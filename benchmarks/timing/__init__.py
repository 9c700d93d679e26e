"""What the timed benchmarks share: inputs, contestants, results and targets."""
