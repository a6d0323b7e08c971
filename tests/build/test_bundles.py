"""What goes into the browser's bundle."""

from pumpbook_build.bundles import NOTEBOOK, stage_own_packages


def test_the_notebook_package_is_left_out(tmp_path):
    stage_own_packages(tmp_path)
    assert (NOTEBOOK / "plot.py").exists()
    assert (tmp_path / "pumpbook_site" / "charts" / "plot.py").exists()
    assert not (tmp_path / "pumpbook_site" / "notebook").exists()
