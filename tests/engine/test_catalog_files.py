"""Channels and tees in catalogue files."""

from dataclasses import replace

import pytest

from kingpost import InputError
from kingpost.engine.formats.catalog_file import freecad_families, read_catalog
from kingpost.engine.sections.catalogs import named
from kingpost.engine.sections.profiles import Profile


def test_freecad_channels_and_tees_with_parallel_flanges(tmp_path):
    rows = [
        "UPE,UPE200,U,200,80,6,11",
        "Aluminium C Channel,4x2 Channel,U,101.6,50.8,5.842,3.81",
        "Cut tees,T150x100,T,150,100,7,10",
        "IS Channel,ISMC200,U,200,75,6.1,11.4",
        "IS Tee,ISMT 100,T,100,100,5.7,10.8",
        "T-slot,T-slot20x20,TSLOT,20,5.26,1.5,11.99,4.84,7.32,4.19,1.5",
    ]
    (tmp_path / "profiles.csv").write_text("\n".join(rows))
    aluminium = Profile("channel", width=50.8, height=101.6, web=3.81, flange=5.842, radius=0, name="4x2 Channel")
    assert freecad_families(tmp_path / "profiles.csv") == {
        "UPE": [replace(named("UPE 200"), curve=None)],
        "Aluminium C Channel": [aluminium],
        "Cut tees": [Profile("tee", width=150, height=100, web=7, flange=10, radius=0, name="T150x100")],
    }


def test_own_channels_and_tees_say_how_they_are_formed(tmp_path):
    path, heading = tmp_path / "stock.csv", "name,shape,h,b,tw,tf,r,formed\n"
    path.write_text(heading + "C,Channel,150,60,4,4,,Cold\nT,tee,100,120,6,9,12,\n")
    assert read_catalog(path) == [
        Profile("channel", width=60, height=150, web=4, flange=4, name="C", formed="cold"),
        Profile("tee", width=120, height=100, web=6, flange=9, radius=12, name="T"),
    ]
    path.write_text(heading + "C,channel,150,60,4,4,,weld\n")
    with pytest.raises(InputError, match="line 2: unknown way of forming 'weld'; did you mean 'welded'"):
        read_catalog(path)
