"""A `Document` laid out as a web page or a PDF. Nothing here knows of a study."""
