"""A lesson's page: the visitor's desk, share links and exported files."""
