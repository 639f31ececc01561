"""Texts in the notations of people's tools, each with its graph as `sketch` writes it."""

NOTATIONS = {
    "gcc": (
        "a.o a.d: a.c my\\ inc/u.h \\\n C:\\sdk\\w.h $$x.h\nmy\\ inc/u.h:\n",
        "a.d>$x.h|a.d>C:\\sdk\\w.h|a.d>a.c|a.d>my inc/u.h|a.o>$x.h|a.o>C:\\sdk\\w.h|a.o>a.c|a.o>my inc/u.h",
    ),
    "makefile": (
        "CC ?= gcc\nSRC := a.c \\\n  é.c\nOBJ = $(SRC:.c=.o)\nLIBS = $(shell pkg-config x)\n"
        "ifeq ($(OS),Windows)\nEXE = app.exe\nelse\nEXE = app\nendif\n"
        "define hello\nno: rule\nendef\n.PHONY: all clean\nall: $(EXE) ## the default\n"
        "$(EXE): CFLAGS += -g\n$(EXE): $(OBJ) | out ; @true\n\t$(CC) -o $@ $^ $(LIBS)\n"
        "$(OBJ): %.o: %.c\n\t@echo making: $@\n%.s: %.c\n\tcc -S $<\nclean::\n\trm -f x\n-include a.d\n",
        "a.o>a.c|all>app|app>a.o|app>out|app>é.o|é.o>é.c|clean",
    ),
    "npm": (
        "app@1.0.0 /home/é/app\n├─┬ @s/web@2.0.0 -> ./web\n│ └── log@3.0.0 deduped\n"
        "└─┬ log@3.0.0 overridden\n  └── UNMET OPTIONAL DEPENDENCY z@^1\n",
        "@s/web@2.0.0>log@3.0.0|app@1.0.0>@s/web@2.0.0|app@1.0.0>log@3.0.0|log@3.0.0>z@^1",
    ),
    "npm-ascii": ("a@1 C:\\a\n+-- b@1\n| `-- c@1\n`-- c@1 deduped\n", "a@1>b@1|a@1>c@1|b@1>c@1"),
    "yarn": ("yarn list v1.22.19\n├─ a@1\n│  └─ b@1\n└─ b@1\nDone in 0.1s.\n", "a@1>b@1"),
    "maven": (
        "[INFO] Scanning for projects...\n[INFO] ------< g:core >------\n[WARNING] Old: plugin\n"
        "[INFO] --- dependency:3.6.1:tree (default-cli) @ core ---\n[INFO] g:core:jar:1\n"
        "[INFO] \\- o:log:jar:2:compile\n[INFO] \n[INFO] g:web:war:1\n[INFO] +- g:core:jar:1:compile\n"
        "[INFO] |  \\- (o:log:jar:2:runtime - omitted for duplicate)\n"
        "[INFO] \\- j:unit:jar:4:test (optional)\n[INFO] core ...... SUCCESS [  0.5 s]\n"
        "[INFO] BUILD SUCCESS\n",
        "g:core:jar:1>o:log:jar:2:compile|g:web:war:1>g:core:jar:1|g:web:war:1>j:unit:jar:4:test",
    ),
    "gradle": (
        "> Task :dependencies\nruntime\n+--- g:a:1\n|    \\--- g:b:1 -> 2\n\\--- g:b:2 (*)\n"
        "(*) - dependencies omitted (listed previously)\nBUILD SUCCESSFUL in 1s\n",
        "g:a:1>g:b:2|runtime>g:a:1|runtime>g:b:2",
    ),
    "cargo": (
        "a v0.1.0 (/x/a)\n└── b v1.0.0 (proc-macro)\n    └── c v2.0.0\n    [build-dependencies]\n"
        "    └── cc v1.0.0\n[dev-dependencies]\n└── b v1.0.0 (proc-macro) (*)\n",
        "a v0.1.0>b v1.0.0|b v1.0.0>c v2.0.0|b v1.0.0>cc v1.0.0",
    ),
    "pipdeptree": (
        "Flask==2\n├── jinja2 [required: >=3,<4, installed: 3]\nJinja2==3\n└── Safe [required: Any, installed: 1]\npip==9\n",
        "Flask==2>Jinja2==3|Jinja2==3>Safe==1|pip==9",
    ),
    "old-pipdeptree": (
        "a==1\n  - b [required: >=1,<3, installed: 2]\n    - c [required: Any, installed: 3]\n",
        "a==1>b==2|b==2>c==3",
    ),
    "poetry": (
        "flask 2.0 A framework.\n├── click >=8.0\n│   └── tint *\n",
        "click>tint|flask>click",
    ),
    "apt": (
        "app\n  PreDepends: dpkg\n |Depends: web (>= 2)\n  Depends: <mta>\n    exim\n  Conflicts: old\n    older\n",
        "app>dpkg|app>mta|app>web|mta>exim",
    ),
    "files": (
        ".\n├── a\n│\xa0\xa0 └── x.py\n└── x.py\n\n1 directory, 2 files\n",
        "./a>./a/x.py|.>./a|.>./x.py",
    ),
    "ascii-tree": ("a\n|-- b\n|   `-- c\n`-- d\n", "a>b|a>d|b>c"),
    "pasted-makefile": (
        "app: a.o\n    gcc -o app a.o\na.o: a.c\n    gcc -c a.c\n",
        "a.o>a.c|app>a.o",
    ),
    "mermaid-round": ("go(Start here) --> stop(The end)\n", "go>stop"),
    "one-record": ('{"source": "a", "target": "b"}\n', "a>b"),
    "course-codes": (
        "CS 101: CS 201, CS 202\nCS 201: CS 301\n",
        "CS 101>CS 201|CS 101>CS 202|CS 201>CS 301",
    ),
    "outline": (
        "Living things\n\tBig cats\n\t\tLéon\n\tDogs\n",
        "Big cats>Léon|Living things>Big cats|Living things>Dogs",
    ),
    "bullets": ("- a\n  - b c\n  - d\n- e\n", "a>b c|a>d|e"),
    "obo": (
        'format-version: 1.4\n[Term]\nid: X:2\nname: é\ndef: "is_a: no" []\nis_a: X:1 {src="y"} ! root\n'
        "relationship: part_of X:3 ! whole\n[Typedef]\nid: part_of\nis_a: overlaps\n",
        "X:2>X:1",
    ),
    "mermaid": (
        "---\ntitle: Démo\n---\n%%{init: {'theme': 'dark'}}%%\ngraph LR;\n  a([x]) ==> b[(\"y ] z\")] -.-> c{{w}};\n"
        "  subgraph s [Title]\n    direction TB\n    d-1((r)):::hot -- a-b --> e>f] --- f[/g/]\n  end\n"
        '  a & b-->|t|g; g -. no .-> h\n  h <--> i\n  i ~~~ j\n  k@{ shape: rect, label: "K" } --x a\n'
        '  classDef hot fill:#f00;\n  style a fill:#0f0\n  click a "x"\n',
        "a>b|a>g|b>c|b>g|d-1>e|e>f|f>e|g>h|h>i|i>h|k>a|j",
    ),
    "mermaid-x": ("graph TD\na-->b\nx-->o\no-->a\n", "a>b|o>a|x>o"),
    "markdown": ("# Title\n\nSome words.\n\n```mermaid\nflowchart\n  é --> b\n```\nMore.\n", "é>b"),
    "pajek": (
        '% x\n*Network n\n*Vertices 4\n1 "é a" 0.1 0.2\n2 b\n*Arcs :1 "r"\n1 2 1\n*Edges\n2 3\n*Arcslist\n4 1 2\n'
        "*Partition p\n*Vertices 4\n1\n1\n2\n2\n",
        "3>b|4>b|4>é a|b>3|é a>b",
    ),
    "pajek-matrix": ("*Vertices 2\n*Matrix\n0 1\n0 0\n", "1>2"),
    "gexf": (
        '<gexf>\n<graph>\n<nodes><node id="é"/><node id="b"/><node id="c"/></nodes>\n<edges>'
        '<edge source="é" target="b"/><edge source="b" target="c" type="directed"/></edges></graph></gexf>',
        "b>c|b>é|é>b",
    ),
    "jsonl": ('{"w": 1, "from": "é", "to": 7}\n{"to": "c", "from": 7}\n', "7>c|é>7"),
    "jsonl-pairs": ('["a", "b"]\n["b", "c"]\n', "a>b|b>c"),
    "neo4j": (
        '{"type":"node","id":"0"}\n{"type":"relationship","id":"0","start":{"id":"0"},"end":{"id":"1"}}\n',
        "0>1",
    ),
    "cytoscape": ('[{"data": {"source": "a", "target": "é"}},\n{"data": {"id": "z"}}]', "a>é|z"),
    "matrix": (",é,b\né,0,1\nb,0,0\n", "é>b"),
    "digraphs": ("digraph a { é -> b }\nstrict digraph { b -> c };\n", "b>c|é>b"),
    "gml": (
        'graph [\ndirected 1\nnode [ id 1 w NaN s "a \\"q\\" b" p "C:\\" c 1 ]\nnode [ id 2 x 1e5 _k é ]\n'
        "edge [ source 1 target 2 key 0 key 0 ]\n]\n",
        "1>2",
    ),
    "student": (
        "Calculus: Linear Algebra, Probability\nProbability: Measure Theory\nLinear Algebra:\n",
        "Calculus>Linear Algebra|Calculus>Probability|Probability>Measure Theory",
    ),
    "student-beside-a-sample": (
        "a: b c\nb:\nc:\nCalculus: Linear Algebra, a\n",
        "Calculus>Linear Algebra|Calculus>a|a>b|a>c",
    ),
    "student-one-blank": (
        "Maths: Algebra, Logic\nLogic: Set Theory\n",
        "Logic>Set Theory|Maths>Algebra|Maths>Logic",
    ),
    "student-one-line": ("Linear Algebra: Machine Learning\n", "Linear Algebra>Machine Learning"),
    "untidy-edges": ("a b\n  b c\n c d\n", "a>b|b>c|c>d"),
    "right-aligned": ("10 11\n 9 10\n", "10>11|9>10"),
    "untidy-lists": ("a: b c\n\tb: c\n", "a>b|a>c|b>c"),
}
