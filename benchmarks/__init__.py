"""Speed and memory targets, each measured beside its rival in one run. See docs/performance.md."""
