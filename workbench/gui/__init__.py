"""Commands, task panels and view providers: the only place with Qt."""
