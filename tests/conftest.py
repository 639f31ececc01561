"""Test-wide settings."""

pytest_plugins = ["tests.browser.fixtures"]
