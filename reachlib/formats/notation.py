"""The signs by which text shows its structure, for detecting formats and for reading them."""

import re

ARROW = re.compile(r"(<-{1,2}>|↔|(?<=\s)--(?=\s)|<-{1,2}|←|-{1,2}>|=>|→|⟶)")
QUOTED = re.compile(r'(?<![^\s,;:>\[→←↔⟶-])"(?:[^"\\]|\\.)*+"')

BARE_NAME = re.compile(r"\w[\w.'-]*")  # a typed name that never needs quotes

TRUNK = r"[ \t\xa0|│┃║┆]"
# The drawing before a name in a tree. A table's rule has no name after it.
BRANCH = re.compile(
    rf"{TRUNK}*(?:[├└╰┣┗╠╚][─━═┬┳>]*+[ \xa0]*+|[+\\`|]-++[ \xa0]++|[+\\`|]--++)(?=[^-+|=:\s─-╿])"
)
