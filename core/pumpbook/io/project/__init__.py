"""The project: what the user typed, as nested JSON, and its reading into a study."""
