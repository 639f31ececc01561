"""Worksheets: a lesson's exercise as pages to print, for one graph or a whole class."""
