from PySide2.QtCore import *  # noqa: F403
