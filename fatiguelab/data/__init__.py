"""Test series, the files they come in and the shipped sets."""
