"""The calculators, in topic folders. A module declares one or more, at its top level.

A calculator declares its inputs and results, calls the physics packages, and explains the answer.
"""
