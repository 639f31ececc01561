"""The tab Many pairs."""

from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import streamlit as st

from reachlib.api.pairs import Pairs, tally
from reachlib.core.errors import ReachlibError
from reachlib.formats import read_pairs
from reachlib.lessons.kit.words import counted, printable
from reachlib.ui.explore import tasks
from reachlib.ui.explore.saving import offer_file
from reachlib.ui.explore.work import on_request
from reachlib.ui.loader import UPLOAD_MEGABYTES
from reachlib.ui.reading_options import reading_options
from reachlib.ui.session import LoadedGraph
from reachlib.ui.text import plain

MOST_ROWS = 1000


@dataclass
class PairsFile:
    """An uploaded file of pairs. It is kept with the graph, so that it outlasts a change of tab."""

    file: Any
    tried: dict[str, Any] | None = None  # the options of the latest attempt to read it
    pairs: Pairs | None = None
    problem: str = ""  # why there are no pairs
    results: dict[Any, Any] = field(default_factory=dict)

    def read(self, loaded: LoadedGraph, options: dict[str, Any]) -> None:
        self.pairs, self.results = None, {}
        self.file.seek(0)
        try:
            self.pairs = Pairs.about(loaded.graph, *read_pairs(self.file, **options))
        except ReachlibError as error:
            self.problem = str(error)
        self.tried = options


def show_many_pairs(loaded: LoadedGraph) -> None:
    question, answer = st.columns(2, gap="large")
    file = question.file_uploader(
        "A file with two names on each row, A and B. Each row is answered: does A reach B?",
        key=f"{loaded.key} pairs",
        max_upload_size=UPLOAD_MEGABYTES,
    )
    given = loaded.results.get(PairsFile)
    if file is not None and (given is None or given.file.file_id != file.file_id):
        given = loaded.results[PairsFile] = PairsFile(file)
    if given is None:
        return
    with question.expander("Read the pairs another way"):
        options = reading_options(given.file.file_id, is_graph=False)
    with answer:
        if options != given.tried:
            with st.spinner("Reading the pairs…", show_time=True):
                given.read(loaded, options)
        if given.pairs is None:
            st.error(plain(f"{given.file.name} was not read. {given.problem}"))
        else:
            _show_answers(loaded, given, given.pairs)


def _show_answers(loaded: LoadedGraph, given: PairsFile, pairs: Pairs) -> None:
    count = len(pairs.sources)
    st.write(plain(f"{given.file.name} holds {counted(count, 'pair')}."))
    if problem := pairs.first_unknown():
        st.warning(plain(f"{problem} Such a pair gets the answer “unknown”."))
    task, results = tasks.answer_pairs, given.results
    answers = on_request(loaded, task, "Answer them", results=results, size=count, ids=pairs.ids)
    if answers is None:
        return
    cut = f" Here are the first {MOST_ROWS:,}." if count > MOST_ROWS else ""
    st.write(tally(answers) + cut)
    rows = islice(pairs.rows(answers), MOST_ROWS)
    table = [{"A": printable(a), "B": printable(b), "A reaches B": word} for a, b, word in rows]
    st.dataframe(table, hide_index=True, height=240 if count > 6 else "auto", alt="The answers")
    offer_file(loaded, "answers", lambda file: pairs.write(file, answers))
