"""Tables that are imported and exported. Each app defines its own in its `resources` package."""
