"""Binary files that hold arrays or cells, whatever these mean."""
