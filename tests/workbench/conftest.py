from support.documents import doc  # noqa: F401
