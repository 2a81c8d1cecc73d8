"""Many injections together: sample sheets, validation studies and batches."""
