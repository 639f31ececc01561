"""Every method that is no paper's own: those that the papers are measured against."""
