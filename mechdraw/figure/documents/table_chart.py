"""The chart of a table of results over a parameter's range."""

from mechdraw.analysis.tabulation import Tabulated
from mechdraw.figure.paper.chart import chart
from mechdraw.figure.paper.shapes import Figure


def table_chart(table: Tabulated, against: int = 0) -> Figure:
    """Of every column after number `against`, over that one."""
    (heading, xs), *curves = table.series()[against:]
    return chart(heading, xs, dict(curves), table.mechanism.title)
