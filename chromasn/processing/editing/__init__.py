"""What a method changes in the automatic integration. A default method loads none of this."""
