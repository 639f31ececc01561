from reachlib.ui.glossary import show_glossary
from reachlib.ui.shell import open_page

open_page()
show_glossary()
