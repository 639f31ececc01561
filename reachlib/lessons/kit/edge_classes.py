"""The three classes of edge that a spanning forest makes, alike in every lesson that has one."""

EDGE_LEGEND = {"edge:chosen": "tree edge", "edge:faded": "forward edge", "edge:loose": "cross edge"}
ANSWER_LEGEND = {"edge:yes": "a path", "node:yes": "reached", "node:no": "out of reach"}
