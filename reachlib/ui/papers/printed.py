"""The standard graphs, and the figures that the papers print for them."""

from dataclasses import dataclass

from reachlib.core.graph import Graph


@dataclass(frozen=True)
class StandardGraph:
    name: str
    nodes: int
    edges: int
    path_hop_size: int | None = None  # Cai and Poon 2010, Table 3
    redundant_edges: int | None = None  # Tang et al. 2020, Table 4
    level_nodes: tuple[int, ...] = ()  # Chen, Chen and Zhang 2022, Table 7, levels 1 to 5
    level_edges: tuple[int, ...] = ()


# fmt: off
STANDARD_GRAPHS = [
    StandardGraph("AgroCyc", 12684, 13408, None, 314,
                  (12684, 46, 24, 6, 0), (13408, 57, 25, 4, 0)),
    StandardGraph("Amaze", 3710, 3600, None, 216,
                  (1422, 1369, 1259, 1208, 1206), (1447, 1394, 1316, 1315, 1314)),
    StandardGraph("Anthra", 12499, 13104, None, None,
                  (361, 340, 337, 335, 334), (645, 618, 614, 611, 610)),
    StandardGraph("arXiv", 6000, 66707, None, None,
                  (5108, 3384, 2832, 2736, 2090), (58243, 18631, 17833, 17646, 5456)),
    StandardGraph("Citeseer", 10720, 44258, 54207, None),
    StandardGraph("Ecoo", 12620, 13350, None, None,
                  (434, 403, 388, 384, 383), (835, 797, 764, 759, 758)),
    StandardGraph("go", 6793, 13361, 26823, 1101,
                  (2346, 1296, 1067, 943, 417), (4765, 2355, 2122, 1920, 808)),
    StandardGraph("Human", 38811, 39576, None, None,
                  (412, 397, 394, 392, 391), (720, 704, 701, 698, 697)),
    StandardGraph("Kegg", 3617, 3908, None, None,
                  (1230, 1208, 1188, 1186, 1185), (1348, 1325, 1301, 1299, 1298)),
    StandardGraph("Mtbrv", 9602, 10245, None, 294,
                  (364, 341, 337, 334, 333), (681, 651, 644, 641, 640)),
    StandardGraph("Nasa", 5605, 6537, None, None,
                  (381, 204, 88, 20, 0), (425, 256, 78, 19, 0)),
    StandardGraph("PubMed", 9000, 40028, 52997, None,
                  (2656, 2515, 2334, 2143, 2093), (9514, 9359, 7072, 6778, 4404)),
    StandardGraph("VchoCyc", 9491, 10143, None, None,
                  (386, 370, 351, 345, 344), (731, 665, 665, 658, 657)),
    StandardGraph("Xmark", 6080, 7025, 19187, 71,
                  (385, 178, 160, 142, 135), (444, 257, 226, 198, 190)),
    StandardGraph("Yago", 6642, 42392, 32984, None,
                  (5357, 5226, 4917, 4415, 4001), (33647, 24168, 14389, 11147, 9328)),
]
# fmt: on


def recognise(graph: Graph) -> StandardGraph | None:
    """The standard graph with just these counts, whatever the file's name and format."""
    size = graph.num_nodes, graph.num_edges
    return next((each for each in STANDARD_GRAPHS if (each.nodes, each.edges) == size), None)
