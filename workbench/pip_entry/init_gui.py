from kingpost.workbench.gui import workbench

workbench.register()
