"""The structure as plain, validated data."""
