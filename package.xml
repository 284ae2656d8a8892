<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Kingpost</name>
  <description>Turn sketched lines into a truss or frame, analyse it, make it lighter and write the design back.</description>
  <version>0.1.0</version>
  <maintainer email="">The Kingpost project</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>icons/kingpost.svg</icon>
  <freecadmin>0.20.2</freecadmin>
  <content>
    <workbench>
      <name>Kingpost</name>
      <classname>KingpostWorkbench</classname>
      <subdirectory>./</subdirectory>
      <icon>icons/kingpost.svg</icon>
      <depend>numpy</depend>
      <depend>scipy</depend>
    </workbench>
  </content>
</package>
