"""Edge lists: tables with one edge a row.

`layout` decides from the top of the file what the rows look like. `rows` then reads them one by
one and is the definition of what a table means. `fast` reads a block with pyarrow, but only a
block so regular that `rows` would have nothing to decide.
"""
