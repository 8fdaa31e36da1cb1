"""Ways to a good point. Each proposes in floats, and the incumbent confirms exactly."""
