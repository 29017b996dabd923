"""The live explorer. Only this package imports ipywidgets, anywidget and bqplot.

``state`` is plain Python. ``intents`` change it, ``panels`` and ``tabs`` draw it, and ``runner``
does both under one lock while slow work goes on in the background.
"""
