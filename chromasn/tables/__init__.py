"""What people type, to checked rows: sample sheets and tables of amounts and responses."""
