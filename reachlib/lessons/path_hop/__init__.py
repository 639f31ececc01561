"""The Path-Hop lesson, a module for each group of chapters."""
