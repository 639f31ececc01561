"""The library's interface: names in, names out."""
