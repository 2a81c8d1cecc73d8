"""Tables of responses: which columns hold them, and which rows belong to which analyte."""
