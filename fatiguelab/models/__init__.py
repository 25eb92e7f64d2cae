"""The model interface, and one life model a file."""
