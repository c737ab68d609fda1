"""The life of compact fluorescent lamps from a test to failure. `assessment.assess` is the way in."""
