from reachlib.jobs.units import show_bytes, show_seconds
from reachlib.race import table
from reachlib.race.plan import Plan
from reachlib.race.referee import Check
from reachlib.race.results import Heat, Results, Row, Timing
from reachlib.race.verdict import best_trade_offs, verdict

PLAN = Plan([], ["search"], workloads=["random"], pairs=100)


def row(method, size, nanoseconds, seconds=0.001, status="ok", pairs=100):
    median = nanoseconds * 1e-9
    timing = Timing(median, 0.9 * median, 1.1 * median, pairs, Check(pairs))
    return Row(method, status, seconds=seconds, index_bytes=size, timings={"random": timing})


def sentences(*rows):
    heat = Heat("A graph", rows=list(rows), reachable_share={"random": 0.25})
    return verdict(Results(PLAN, [heat]), heat)


def test_the_best_trade_offs_are_those_that_nothing_beats_on_both_counts():
    rows = [row("a", 30, 5), row("b", 20, 50), row("c", 10, 40), row("d", 30, 6), row("e", 40, 5)]
    assert [each.method for each in best_trade_offs(rows, "random")] == ["c", "a"]


def test_the_winner_comes_with_its_lead_its_reason_and_its_payback():
    queries, sizes = sentences(
        row("bfl", 1, 1, status="wrong"),
        row("closure", 9000, 10, seconds=0.003),
        row("rdd", 2000, 40, seconds=0.002),
        row("search", 100, 1010),
    )
    assert queries == (
        "On random pairs (25.00% reachable), closure wins at 10 ns a query, 4 times as fast as "
        "rdd: every answer is stored, so a query reads one bit. "
        "Against search, building closure pays off after about 2,000 queries."
    )
    assert sizes == (
        "Of the indexes, rdd is the smallest (2 kB) and also the quickest to build (2 ms)."
    )


def test_overlapping_spreads_make_no_winner():
    assert "too close to call" in sentences(row("rdd", 1, 10), row("bfl", 1, 11))[0]
    assert sentences(Row("rdd", "over budget")) == []


def test_timing_fewer_pairs_is_owned_up_to():
    heat = Heat("A graph", rows=[row("rdd", 1, 1), row("search", 1, 1, pairs=24)])
    note, few = table.caveats(PLAN, heat)
    assert "cost of the Python call" in few
    assert note.startswith("search was timed on the first 24 random pairs only")


def test_reductions_that_pass_a_partial_check_must_still_agree():
    rows = [Row("dfs", removed=3, check=Check(5)), Row("ptr", removed=4, check=Check(5))]
    notes = table.caveats(Plan([], ["dfs"], "reduction"), Heat("A graph", edges=9, rows=rows))
    assert "a part was checked" in notes[0] and "WRONG" in notes[1]


def test_units_change_before_a_fourth_digit_appears():
    assert [*map(show_seconds, [0, 9.994e-7, 9.996e-7, 0.01234, 4000])] == [
        *["0 ns", "999 ns", "1 µs", "12.3 ms", "4,000 s"]
    ]
    assert [*map(show_bytes, [999, 1500, 4e9])] == ["999 B", "1.5 kB", "4 GB"]
