"""The structure as validated, typed and immutable data. Nothing else reads the raw content of a model file."""
