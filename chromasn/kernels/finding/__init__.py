"""From a signal to the places and rough sizes of its peaks."""
