"""The workbench itself: its toolbars and its menu."""

import FreeCADGui

from ..resources import TRANSLATIONS, icon, tr


class KingpostWorkbench(FreeCADGui.Workbench):
    MenuText = "Kingpost"
    Icon = icon("kingpost")

    def Initialize(self) -> None:
        from . import commands

        model, design, jobs, output = map(commands.register, commands.GROUPS)
        self.appendToolbar("Kingpost", [*model, "Separator", *design])
        self.appendToolbar(tr("Kingpost jobs"), [*jobs, "Separator", *output])
        self.appendMenu(
            "&Kingpost", [name for group in (model, design, jobs, output) for name in (*group, "Separator")]
        )
        self.appendMenu(["&Kingpost", tr("Examples")], commands.register(commands.EXAMPLES))

    def GetClassName(self) -> str:
        return "Gui::PythonWorkbench"


def register() -> None:
    if "KingpostWorkbench" not in FreeCADGui.listWorkbenches():  # it may be installed both in Mod and by pip
        FreeCADGui.addLanguagePath(str(TRANSLATIONS))
        FreeCADGui.updateLocale()
        workbench = KingpostWorkbench()
        KingpostWorkbench.ToolTip = tr("Analyse and optimise trusses and frames drawn as lines")
        FreeCADGui.addWorkbench(workbench)
