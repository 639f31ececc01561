// What only the browser can know: which graph this tab had, and that a paste is too large to send.
const KEY = "reachlib-loaded-graph";

export default function ({ data, setStateValue, setTriggerValue }) {
  let lost = null;
  try {
    if (data.title === null) lost = sessionStorage.getItem(KEY);
    else sessionStorage.setItem(KEY, data.title);
  } catch {
    // Storage is turned off, so a lost graph goes unnamed.
  }
  if (lost !== null && lost !== data.lost) setStateValue("lost", lost);

  const refuseLargePaste = (event) => {
    const box = event.target;
    if (!box.matches?.(".st-key-pasted_graph textarea")) return;
    const added = event.clipboardData?.getData("text") ?? event.data ?? "";
    const parts = [box.value.slice(0, box.selectionStart), added, box.value.slice(box.selectionEnd)];
    if (!added || new Blob(parts).size <= data.mostPastedBytes) return;
    event.preventDefault();
    event.stopPropagation();
    setTriggerValue("overflow", true);
  };
  window.reachlibPasteWatch?.abort();
  const watch = (window.reachlibPasteWatch = new AbortController());
  for (const kind of ["paste", "beforeinput"]) {
    document.addEventListener(kind, refuseLargePaste, { capture: true, signal: watch.signal });
  }
  return () => watch.abort();
}
