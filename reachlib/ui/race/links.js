// Follow a link in the race's rows as the Back button would, which Streamlit does in the session.
if (!window.followsRaceLinks) {
  window.followsRaceLinks = true;
  document.addEventListener("click", (click) => {
    const link = click.target.closest('[class*="st-key-race_rows"] td a');
    if (!link || click.ctrlKey || click.metaKey || click.shiftKey) return;
    click.preventDefault();
    history.pushState({}, "", link.href);
    dispatchEvent(new PopStateEvent("popstate"));
  });
}
