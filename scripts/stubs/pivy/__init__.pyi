# For mypy: the Coin bindings ship no types.
