from reachlib.ui.home import show_home
from reachlib.ui.shell import open_page

open_page()
show_home()
