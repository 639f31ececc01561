"""The algorithms, each written once and run either traced or compiled."""
