from chromasn.tables.reading import read_tables


def read_table(path, expected=(), **reading):
    """The first table of a file."""
    return read_tables(path, expected, **reading)[0][0]
