"""Step 5: samples, acceptance criteria and findings."""
