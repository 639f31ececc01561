"""Two short lessons on the methods that win the race."""
