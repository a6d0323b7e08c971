"""Pump curves from files, pasted text and pictures.

Bytes become sheets of cells (`sheets`), sheets become tables (`layout`), each column is given a
meaning and a unit (`guessing`), and the columns become curves (`assembly`), which are checked.
"""
