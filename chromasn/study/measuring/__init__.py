"""Step 3: each analyte integrated by one rule in every injection."""
