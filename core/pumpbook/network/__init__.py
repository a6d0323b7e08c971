"""Pipe networks in steady flow: loops, several sources, pumps and valves."""
