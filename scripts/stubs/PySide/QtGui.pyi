from PySide2.QtGui import *  # noqa: F403
from PySide2.QtWidgets import *  # type: ignore[no-redef]  # noqa: F403
