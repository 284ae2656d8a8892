"""The marker for text that the workbench translates when it shows it."""


def later(text: str) -> str:
    return text
