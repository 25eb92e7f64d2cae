"""From data to estimates: likelihood, search, intervals and comparison."""
