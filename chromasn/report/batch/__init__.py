"""Peak tables as text, CSV, JSON and pictures, made one file at a time."""
