"""Files that people keep: projects, pump curves and networks."""
