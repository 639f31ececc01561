"""The three lessons on recursive DAG decomposition (Chen, Chen and Zhang 2022)."""
