"""A lesson's claims and quiz keys agree with brute force, and its words with a snapshot."""

import os
import random
from collections import Counter
from itertools import pairwise
from pathlib import Path

import networkx as nx

from reachlib.api.samples import samples
from reachlib.lessons.kit.course import build_course
from reachlib.lessons.kit.examples import small_dag
from reachlib.lessons.kit.lesson import Subject
from reachlib.lessons.kit.words import NAME, TERM, unmarked
from tests.lessons.brute import Facts
from tests.lessons.keys import KEYS, badged, real
from tests.lessons.support import (
    all_steps,
    every_lesson,
    every_setting,
    pattern,
    right_answers,
    sample_course,
    shown,
    steps_of,
    walkthrough,
)
from tests.support import random_graph

SNAPSHOTS = Path(__file__).with_name("snapshots")
LIST = "((?:\x02[^\x03]*\x03(?:, | and | or )?)+)"

CLAIMS = {
    r"(?<!not )(?<!and )@ (?:also )?reaches @": lambda f, u, v: f.reaches(u, v),
    r"@ (?:does not|cannot) reach @": lambda f, u, v: not f.reaches(u, v),
    r"No path leads from @ to @": lambda f, u, v: not f.reaches(u, v),
    r"@ has an edge to @": lambda f, u, v: v in f.graph[u],
    r"@ has no edge to @": lambda f, u, v: v not in f.graph[u],
    r"Follow @→@": lambda f, u, v: v in f.graph[u],
    r"so @ is ruled out": lambda f, w: not f.reaches(w, badged(f)[1]),
    r"already join @ to @, through @": lambda f, u, v, w: f.reaches(u, w) and f.reaches(w, v),
    r"No edge enters @": lambda f, v: not f.graph.pred[v],
    r"@ takes @, which it reaches": lambda f, u, v: f.reaches(u, real(v)),
    r"number # is (inside|outside) @'s interval \[#,#\)": lambda f, n, side, _, a, b: (
        (int(a) <= int(n) < int(b)) == (side == "inside")
    ),
    r"@→@ is a (forward|cross) edge": lambda f, u, v, kind: (v in f.under(u)) == (kind != "cross"),
    r"So @ is (not )?critical": lambda f, v, no: f.is_critical(v) != bool(no),
    r"No edge leaves the subtree of @": lambda f, v: not f.ways_out(v),
    r"out of the subtree of @ .* out-anchor, @": lambda f, v, a: f.out_anchor(v) == a,
    r"ends at @, so it shares its parent's in-anchor, @": lambda f, v, a: f.in_anchor(v) == a,
    r"That number, #, is the graph's width": lambda f, n: f.width() == int(n),
    r"so # is the fewest possible": lambda f, n: f.width() == int(n),
    r"has \w+?#, which (is not|comes) after [A-Z]+#": lambda f, a, how, b: (
        (int(a) > int(b)) == (how == "comes")
    ),
    r"\[#,#\) is left, and it (holds|does not hold) #": lambda f, a, b, how, n: (
        (int(a) <= int(n) < int(b)) == (how == "holds")
    ),
    LIST + r" reach(?:es)? @ but not its parent @": lambda f, us, v, parent: all(
        f.reaches(u, v) and not f.reaches(u, parent) for u in NAME.findall(us)
    ),
    r"^(?:A detour for |Next is )?@→@.* so the edge is marked": lambda f, u, v: f.has_detour(u, v),
    r"^(?:A detour for |Next is )?@→@.*(?:edge|It) stays": lambda f, u, v: not f.has_detour(u, v),
    r"@ has # edges? out and @ has # in": lambda f, u, a, v, b: (
        (f.graph.out_degree(u), f.graph.in_degree(v)) == (int(a), int(b))
    ),
    r"((?:\x02[^\x03]*\x03→)+\x02[^\x03]*\x03) (?:is a path|is a detour|leads|goes round)": (
        lambda f, path: all(v in f.graph[u] for u, v in pairwise(NAME.findall(path)))
    ),
}


def trials(lesson):
    """Its first graph and random ones, under every setting but those that are meant to fail."""
    settings = [each for each in every_setting(lesson) if "printed" not in each.values()]
    graphs = [samples()[lesson.samples[0]].load()]
    graphs += (small_dag(random.Random(seed), 12) for seed in range(14))
    graphs += (random_graph(seed, 12, cycles=seed % 2) for seed in range(1, 9))
    for number, graph in enumerate(graphs):
        options = settings[number % len(settings)]
        yield Subject(graph), build_course(lesson, graph, options, all_pairs=number == 1)


def words_of(key, state):
    if key[0] == "k":
        return unmarked(key[1:])
    return next(each["nodes"][key][0] for each in shown(state, "graph") if key in each["nodes"])


def check_claims(facts, text, checked):
    for template, holds in CLAIMS.items():
        for found in pattern(template).finditer(text.replace(TERM, "")):
            assert holds(facts, *found.groups()), (unmarked(text), facts.graph.edges)
            checked[template] += 1


def check_key(subject, step, checked):
    question, state = step.frame["question"], step.asked_over
    facts, prompt = Facts(subject, state), question["prompt"]
    ((found, work_out),) = ((m, KEYS[each]) for each in KEYS if (m := each.search(prompt)))
    choices, right = (
        [words_of(key, state) for key in keys]
        for keys in (question["choices"], right_answers(question))
    )
    expected = work_out(facts, choices, *found.groups())
    assert expected(right) if callable(expected) else right == expected, (prompt, facts.graph.edges)
    checked[found.re.pattern] += 1
    for reply, _ in question["replies"].values():
        check_claims(facts, reply, checked)


@every_lesson
def test_claims_and_quiz_keys_agree_with_brute_force(lesson):
    checked = Counter()
    for subject, course in trials(lesson):
        for step in walkthrough(all_steps(course)):
            if step.frame["chapter"] != "Cycles":
                check_claims(Facts(subject, step.state), step.frame["text"], checked)
            if "question" in step.frame:
                check_key(subject, step, checked)
        graph = nx.DiGraph(subject.edges)
        graph.add_nodes_from(subject.nodes)
        for pair, frames in course["queries"].items():
            word = "yes" if nx.has_path(graph, *map(int, pair.split(","))) else "no"
            assert pattern(f"(?i)(^|answers |\\. ){word}[.:,]").search(frames[-1]["text"])
    assert len(checked) >= 4 and checked.total() > 150


def as_text(course):
    lines, code = [], None
    for step in steps_of(course):
        frame = step.frame
        if code != (code := (frame["chapter"], frame.get("code"))):
            listing = [] if code[1] is None else course["codes"][code[1]]
            lines += "", f"# {code[0]}", *(f"  {n} | {line}" for n, line in enumerate(listing, 1))
        if question := frame.get("question"):
            lines.append(f"? {question['prompt']}")
            for key in question["choices"]:
                reply = question["replies"].get(key, ["RIGHT"])[0]
                lines.append(f"    {words_of(key, step.asked_over)}: {reply}")
        line = "" if frame.get("line") is None else f" (line {frame['line'] + 1})"
        mark = {"detail": "  .", "summary": "="}.get(frame.get("fold"), "-")
        lines.append(f"{mark} {frame['text']}{line}")
    return unmarked("\n".join(lines[1:])) + "\n"


@every_lesson
def test_the_words_are_the_reviewed_ones(lesson):
    """After a change, set REACHLIB_SNAPSHOTS=write, and read the difference."""
    path, text = SNAPSHOTS / f"{lesson.slug}.txt", as_text(sample_course(lesson.slug))
    if os.environ.get("REACHLIB_SNAPSHOTS") == "write":
        path.write_text(text, "utf-8")
    assert text == path.read_text("utf-8")
