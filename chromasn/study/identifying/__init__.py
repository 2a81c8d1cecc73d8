"""Step 2: which peaks are the same substance, and which substances are the analytes."""
