"""EPANET's input file, read at time zero and written."""
