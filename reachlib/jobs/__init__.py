"""Long work in a child process, under budgets of time and memory."""
