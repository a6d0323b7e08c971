"""The home page, and the live system that leads it."""
