from kingpost.workbench import startup

startup.start()
