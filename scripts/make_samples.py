"""Derive the sample graphs python-*.txt from the standard library of the running Python.

python scripts/make_samples.py [FOLDER]
"""

import ast
import builtins
import collections.abc
import platform
import sys
import sysconfig
import textwrap
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import import_module
from pathlib import Path

import networkx as nx

from reachlib import Graph
from reachlib.formats import adjacency_text

Successors = dict[str, list[str]]

LIBRARY = Path(sysconfig.get_path("stdlib"))
EXCEPTION_MODULES = [
    *["argparse", "asyncio", "configparser", "csv", "dataclasses", "decimal", "graphlib", "gzip"],
    *["http.client", "io", "ipaddress", "json", "pickle", "queue", "shutil", "smtplib", "socket"],
    *["sqlite3", "ssl", "statistics", "subprocess", "tarfile", "urllib.error", "zipfile"],
]
# Not Hashable: issubclass is not transitive there, for Sized is Hashable and list is not.
CONTAINERS = [
    *["Container", "Iterable", "Sized", "Iterator", "Reversible", "Collection"],
    *["Sequence", "Set", "Mapping", "MutableSequence", "MutableSet", "MutableMapping"],
]
CONCRETE_CONTAINERS = [tuple, list, frozenset, set, dict]
FEW_MODULES = [
    *["argparse", "shutil", "tarfile", "gzip", "zlib", "fnmatch", "textwrap", "re", "enum"],
    *["functools", "operator", "types", "weakref", "copy"],
]
# Programs rather than libraries, and a hundred codecs that are all alike.
LEFT_OUT = {"idlelib", "lib2to3", "turtledemo", "distutils", "encodings"}
MOST_ALIASES = 4  # modules that hand on one name


def exception_hierarchy() -> Successors:
    """An edge from each exception class to its direct subclasses."""
    names: dict[type, str] = {}
    for module in [builtins, *map(import_module, EXCEPTION_MODULES)]:
        prefix = "" if module is builtins else f"{module.__name__}."
        for value in vars(module).values():
            if isinstance(value, type) and issubclass(value, BaseException):
                for each in value.__mro__[-2::-1]:
                    if issubclass(each, BaseException) and not each.__name__.startswith("_"):
                        names.setdefault(each, prefix + each.__name__)
    return {names[base]: [names[sub] for sub in names if base in sub.__bases__] for base in names}


def container_types() -> Successors:
    """An edge from each abstract class to the classes that are most directly of its kind."""
    classes = [getattr(collections.abc, name) for name in CONTAINERS] + CONCRETE_CONTAINERS
    is_a = nx.DiGraph(
        (base, sub) for base in classes for sub in classes if sub != base and issubclass(sub, base)
    )
    direct = nx.transitive_reduction(is_a)
    return {
        base.__name__: [sub.__name__ for sub in classes if direct.has_edge(base, sub)]
        for base in classes
    }


def import_graph() -> Successors:
    """An edge from each public module or package to those that its source imports."""
    public = sorted(name for name in sys.stdlib_module_names if not name.startswith("_"))
    imported = {name: set(_imports_of(name)) - {name} for name in public}
    return {name: [other for other in public if other in imported[name]] for name in public}


def _imports_of(module: str) -> Iterator[str]:
    for _, tree in _sources_of(module):
        yield from _imports_in(tree)


@cache
def _sources_of(module: str) -> list[tuple[tuple[str, ...], ast.Module]]:
    """Each file of a module or package, tests aside: the parts of its path, and its syntax tree."""
    paths = sorted([*LIBRARY.glob(f"{module}.py"), *LIBRARY.glob(f"{module}/**/*.py")])
    files = {path.relative_to(LIBRARY).with_suffix("").parts: path for path in paths}
    return [
        (parts, ast.parse(path.read_bytes()))
        for parts, path in files.items()
        if not {"test", "tests", "idle_test", "__main__"} & set(parts)
    ]


def _imports_in(tree: ast.AST) -> Iterator[str]:
    """Top-level names of the absolute imports, but for self-tests and script entry points."""
    pending = [tree]
    while pending:
        match node := pending.pop():
            case ast.Import():
                yield from (alias.name.partition(".")[0] for alias in node.names)
            case ast.ImportFrom(module=str(name), level=0):
                yield name.partition(".")[0]
            case ast.expr() | ast.If(test=ast.Compare(left=ast.Name(id="__name__"))):
                pass
            case ast.FunctionDef(name="main" | "_main" | "test" | "_test"):
                pass
            case _:
                pending += ast.iter_child_nodes(node)


def definition_graph() -> Successors:
    """An edge from each top-level function or class to those that its source names.

    Only the largest connected part is kept.
    """
    bodies: dict[str, tuple[str, ast.stmt]] = {}
    aliases: dict[str, str] = {}  # a module's name for what it imports -> the name at its source
    for package in sorted(sys.stdlib_module_names - LEFT_OUT):
        for parts, tree in _sources_of(package):
            module = ".".join(parts).removesuffix(".__init__")
            for node in tree.body:
                if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
                    bodies[f"{module}.{node.name}"] = module, node
                aliases |= {f"{module}.{own}": name for own, name in _imported_by(node, parts)}

    def resolved(module: str, words: list[str]) -> str | None:
        name = module
        for word in words:
            name = f"{name}.{word}"
            for _ in range(MOST_ALIASES):
                name = name if name in bodies else aliases.get(name, name)
            if name in bodies:
                return name
        return None

    uses = nx.DiGraph()
    for name, (module, body) in bodies.items():
        used = {resolved(module, words) for words in _dotted_names(body)} - {name}
        uses.add_edges_from((name, other) for other in sorted(filter(None, used)))
    kept = max(nx.weakly_connected_components(uses), key=len)
    return {name: list(uses[name]) for name in sorted(kept)}


def _imported_by(node: ast.stmt, parts: tuple[str, ...]) -> Iterator[tuple[str, str]]:
    if isinstance(node, ast.Import):
        for alias in node.names:
            package = alias.name.partition(".")[0]
            yield (alias.asname, alias.name) if alias.asname else (package, package)
    elif isinstance(node, ast.ImportFrom):
        origin = [*parts[: -node.level or 0], *filter(None, [node.module])]
        for alias in node.names:
            yield alias.asname or alias.name, ".".join([*origin, alias.name])


def _dotted_names(body: ast.stmt) -> Iterator[list[str]]:
    """Each name such as os.path.join, unless the definition has a variable of that name."""
    nodes = list(ast.walk(body))
    own = {node.arg for node in nodes if isinstance(node, ast.arg)}
    own |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    for node in nodes:
        words: list[str] = []
        while isinstance(node, ast.Attribute):
            node, words = node.value, [node.attr, *words]
        if isinstance(node, ast.Name) and node.id not in own:
            yield [node.id, *words]


def among(successors: Successors, kept: Iterable[str]) -> Successors:
    names = [name for name in kept if name in successors]
    return {name: [other for other in successors[name] if other in names] for name in names}


def write_sample(path: Path, title: str, about: str, successors: Successors) -> None:
    edges = [(tail, head) for tail, heads in successors.items() for head in heads]
    lines = [
        f"# title: {title}",
        "# kind: real",
        *(f"# about: {line}" for line in textwrap.wrap(about, 88)),
        f"# Made by scripts/make_samples.py from Python {platform.python_version()}.",
        adjacency_text(Graph.from_edges(edges, nodes=successors)),
    ]
    path.write_text("\n".join(lines), "utf-8")


def main(folder: Path) -> None:
    write_sample(
        folder / "python-definitions.txt",
        "Python: thousands of functions and classes",
        "An edge leads from each top-level function or class of the standard library to each that "
        "its source names. A reaches B when a change to B may affect A. Names that are bound only "
        "at run time are missed, and only the largest connected part is kept.",
        definition_graph(),
    )
    imports = import_graph()
    write_sample(
        folder / "python-imports.txt",
        "Python: imports in the standard library",
        "An edge leads from each public module of the standard library to each module that its "
        "source imports, inside functions too. A reaches B when using A may load B.",
        imports,
    )
    write_sample(
        folder / "python-import-cycles.txt",
        "Python: a few modules that import one another",
        "The imports among some well-known modules of the standard library. They form cycles, "
        "which must be collapsed before an index is built.",
        among(imports, FEW_MODULES),
    )
    write_sample(
        folder / "python-exceptions.txt",
        "Python: exception classes",
        "An edge leads from each exception class to its direct subclasses, so A reaches B when "
        "'except A' catches B. Some classes have several bases, so this is not a tree.",
        exception_hierarchy(),
    )
    write_sample(
        folder / "python-containers.txt",
        "Python: container types",
        "The abstract classes of collections.abc with five built-in types. A reaches B when "
        "every B is an A, which is the question that issubclass(B, A) answers.",
        container_types(),
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "sample_graphs")
