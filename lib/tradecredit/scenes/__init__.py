"""Figures as plain data, so that one description can be drawn as SVG or with matplotlib.

Standard library only: the explorers draw these in the reader's browser.
"""
