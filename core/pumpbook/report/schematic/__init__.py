"""A solved system, drawn in elevation: its parts, their layout, and then their labels."""
