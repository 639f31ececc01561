"""What every algorithm stands on: graphs, kernels, traces, errors and basic traversals."""
