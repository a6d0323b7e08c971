"""Charts and calculators for Python users. The site does not use this package."""
