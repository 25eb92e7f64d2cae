"""Speed, memory and statistical behaviour, measured. Run ``python -m benchmarks --help``."""
