"""What a calculation shows besides its numbers: working, tables and charts, as plain data."""

from pumpbook.report.charts import Axis, Chart, Region, Series
from pumpbook.report.outputs import Output
from pumpbook.report.tables import Column, Table
from pumpbook.report.working import Step, Working

__all__ = [
    "Axis",
    "Chart",
    "Column",
    "Output",
    "Region",
    "Series",
    "Step",
    "Table",
    "Working",
]
