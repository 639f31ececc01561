"""The methods that the papers are measured against."""
