"""Pump curves from files, pasted text and pictures.

Bytes become sheets of cells (`sheets`, with `workbooks` and `web_tables`), and sheets become tables
(`layout`), each with its pump's `details`. Each column is given a meaning and a unit (`columns`,
with `headings`, `vocabulary` and `numerals`), and each series its flows (`pairing`). The columns
become curves (`assembly`), which are checked (`curve`). `reading` runs these stages in order.
"""
