"""The demo. Each module named `step_NN_topic` has a `load(today)`; they run in name order."""
