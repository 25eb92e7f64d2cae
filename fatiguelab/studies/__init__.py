"""What is done with a model: damage, sensitivity and test planning."""
