"""What is done with limits: reading samples, confirming, judging, drawing and planning."""
