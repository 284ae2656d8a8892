"""The marker for text that the workbench translates when it shows it."""


def translatable(text: str) -> str:
    return text
