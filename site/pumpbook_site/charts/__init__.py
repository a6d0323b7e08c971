"""Charts: their scales, labels and colours, and their drawing by Bokeh or as SVG."""
