"""Step 4: what the blanks' noise says of the limits, and how sure an S/N is."""
