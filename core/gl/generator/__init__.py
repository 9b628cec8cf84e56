"""Generates the table that leads from each GL function to its entry point in the core."""
