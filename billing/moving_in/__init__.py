"""Moving a utility in from its old system: the steps, one flat sheet, and the parallel run."""
