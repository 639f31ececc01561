"""Lessons: trace events turned into frames of words, pseudo-code, panels and questions."""
