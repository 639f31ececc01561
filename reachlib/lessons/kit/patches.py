"""JSON merge patches (RFC 7386), in which frames travel."""

from typing import Any


def changes(old: dict[str, Any], new: dict[str, Any]) -> dict[str, Any]:
    """The patch that turns `old` into `new`."""
    patch: dict[str, Any] = dict.fromkeys(key for key in old if key not in new)
    for key, value in new.items():
        before = old.get(key)
        if before is not value and before != value:
            both_dicts = isinstance(value, dict) and isinstance(before, dict)
            patch[key] = changes(old[key], value) if both_dicts else value
    return patch


def patched(state: dict[str, Any], patch: dict[str, Any]) -> dict[str, Any]:
    """`state` after a patch that `changes` made."""
    result = dict(state)
    for key, value in patch.items():
        if value is None:
            del result[key]
        else:
            result[key] = patched(state.get(key, {}), value) if isinstance(value, dict) else value
    return result
