"""Assembly, factorisation, responses, sensitivities and stability."""
