"""The life of compact fluorescent lamps from a test to failure. `analyse.analyse` is the way in."""
