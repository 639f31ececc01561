"""The player's scripts and styles, joined so that a page needs no further request."""

import re
from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

_PLAYER = files("reachlib.ui") / "player"
_IMPORT = re.compile(r'^import [^;]* from "\./(.*)";\n', re.MULTILINE)


@cache
def player_script() -> str:
    """vis-network as pyvis ships it, then the player's modules. Defines `ReachLab.mount`."""
    pyvis = find_spec("pyvis")
    assert pyvis is not None and pyvis.origin is not None
    vis = (Path(pyvis.origin).parent / "lib/vis-9.1.2/vis-network.min.js").read_text("utf-8")
    vis = re.sub(r"^//# sourceMappingURL=.*$", "", vis, flags=re.MULTILINE)
    modules: dict[str, str] = {}
    _gather("player.js", modules)
    body = re.sub(r"^export ", "", "\n".join(modules.values()), flags=re.MULTILINE)
    scope = f'(() => {{\n"use strict";\n{body}\nreturn {{ mount }};\n}})()'
    return f"{vis}\n;globalThis.ReachLab = {scope};"


def _gather(name: str, modules: dict[str, str]) -> None:
    """Add a module after those that it imports. They end up sharing one scope."""
    if name not in modules:
        text = (_PLAYER / name).read_text("utf-8")
        for needed in _IMPORT.findall(text):
            _gather(needed, modules)
        modules[name] = _IMPORT.sub("", text)


@cache
def player_style() -> str:
    names = ["palette.css", "player.css", "stage.css", "panels.css", "phone.css"]
    return "\n".join((_PLAYER / name).read_text("utf-8") for name in names)
