"""Times and sizes as people read them: three digits and a unit."""


def show_seconds(seconds: float) -> str:
    return _scaled(seconds * 1e9, ["ns", "µs", "ms", "s"])


def show_bytes(count: float) -> str:
    return _scaled(count, ["B", "kB", "MB", "GB"])


def show_number(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.5 else f"{value:.3g}"


def _scaled(value: float, units: list[str]) -> str:
    step = 0
    while value >= 999.5 and step < len(units) - 1:
        value /= 1000
        step += 1
    return f"{show_number(value)} {units[step]}"
