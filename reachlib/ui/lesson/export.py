"""Lessons as HTML files that play with no server, no Python and no network.

A file carries its own copy of the player, so it keeps playing whatever later releases change.
"""

import json
from collections.abc import Mapping
from html import escape

from reachlib.lessons.catalog import LESSONS, lesson_named
from reachlib.lessons.glossary import all_terms
from reachlib.lessons.kit.course import build_course
from reachlib.lessons.kit.lesson import Lesson
from reachlib.lessons.kit.script import Pair
from reachlib.lessons.sheets.classes import worksheet
from reachlib.ui.assets import player_script, player_style
from reachlib.ui.drawing import with_networks
from reachlib.ui.lesson.desk import Sheet, sample_sheets
from reachlib.ui.payload import lesson_words

FORMAT_VERSION = 1

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="reach-lab-export" content="{version}">
<link rel="icon" href="data:,">
<title>{title} · Reach Lab</title>
<style>
:root {{ color-scheme: light dark; font: 16px/1.45 system-ui, sans-serif }}
body {{ margin: 0.7rem 1.2rem; background: light-dark(#fff, #11161d) }}
@media (max-width: 850px) {{ body {{ margin-inline: 0.5rem }} }}
article {{ max-width: 48rem; margin: auto }}
dt {{ margin-top: 0.6rem; font-weight: 700 }}
dd {{ margin: 0 }}
{style}
</style>
</head>
<body>
{body}
</body>
</html>
"""


def lesson_html(
    lesson: Lesson,
    sheet: Sheet,
    options: Mapping[str, str] | None = None,
    pair: Pair | None = None,
    *,
    in_site: bool = False,
) -> str:
    course = build_course(
        lesson, sheet.graph, options, sample=sheet.sample, pair=pair, all_pairs=True
    )
    data = {
        "mode": "lesson",
        "id": lesson.slug,
        "graphTitle": sheet.title,
        "lesson": lesson_words(lesson),
        "worksheet": worksheet(lesson, sheet.graph, sheet.title, options or {}),
        "course": with_networks(course),
    }
    # With no "<" left in the data, no name can end the script element.
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    engine = (
        ' src="player.js">' if in_site else ">" + player_script().replace("</script", "<\\/script")
    )
    body = [
        "<main><noscript>This lesson needs JavaScript.</noscript></main>",
        '<nav aria-label="Course"><p><a href="index.html">All lessons</a></p></nav>' * in_site,
        f'<script id="lesson" type="application/json">{text}</script>',
        f"<script{engine}</script>",
        '<script>ReachLab.mount(document.querySelector("main"), '
        'JSON.parse(document.getElementById("lesson").textContent));</script>',
    ]
    return _page(lesson.title, "\n".join(body), player_style())


def course_site() -> dict[str, str]:
    """Every lesson on each of its samples, with an index page and the glossary, by file name."""
    files = {"player.js": player_script()}
    sections = []
    for lesson in map(lesson_named, LESSONS):
        links = []
        for name, label, sample, options in _showings(lesson):
            files[name] = lesson_html(lesson, sample_sheets()[sample], options, in_site=True)
            links.append(f'<li><a href="{name}">{escape(label)}</a></li>')
        heading = f"<h2>{escape(lesson.title)}</h2><p>{escape(lesson.intro)}</p>"
        sections.append(f"{heading}<ul>{''.join(links)}</ul>")
    terms = "".join(
        f"<dt>{escape(term.word)}</dt><dd>{escape(term.meaning)}</dd>" for term in all_terms()
    )
    opening = "<h1>Reach Lab</h1><p>How to answer “can u reach v?” without searching the graph.</p>"
    contents = "\n".join([opening, *sections, f"<h2>Glossary</h2><dl>{terms}</dl>"])
    return files | {"index.html": _page("Lessons", f"<main><article>{contents}</article></main>")}


def _showings(lesson: Lesson) -> list[tuple[str, str, str, dict[str, str]]]:
    """File name, link text, sample and options: each sample, then each option's other values."""
    title = {name: sheet.title for name, sheet in sample_sheets().items()}
    first = lesson.samples[0]
    showings: list[tuple[str, str, str, dict[str, str]]] = [
        (f"{lesson.slug}{'' if sample == first else '.' + sample}.html", title[sample], sample, {})
        for sample in lesson.samples
    ]
    for option in lesson.options:
        for value, label in list(option.choices.items())[1:]:
            sample = option.shown_by.get(value, first)
            name = f"{lesson.slug}.{option.name}-{value}.html"
            showings.append(
                (name, f"{title[sample]}; {option.label}: {label}", sample, {option.name: value})
            )
    return showings


def _page(title: str, body: str, style: str = "") -> str:
    return _PAGE.format(version=FORMAT_VERSION, title=escape(title), style=style, body=body)
