"""Pump curves from files, pasted text and pictures.

Bytes become sheets of cells (`sheets`), and sheets become tables (`layout`). Each column is given
a meaning and a unit (`columns`, with `headings`, `vocabulary` and `numerals`). The columns become
curves (`assembly`), which are checked (`curve`). `reading` runs these stages in order.
"""
