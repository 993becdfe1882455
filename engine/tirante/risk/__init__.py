"""From damage probabilities to buildings lost, people harmed and euros spent."""
