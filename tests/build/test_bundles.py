"""What goes into the browser's bundle."""

from pumpbook_build.bundles import stage_own_packages
from pumpbook_build.packages import package_files


def test_the_notebook_package_is_left_out(tmp_path):
    stage_own_packages(tmp_path)
    assert "pumpbook_site/notebook/plot.py" in package_files("pumpbook_site")
    assert (tmp_path / "pumpbook_site" / "charts" / "plot.py").exists()
    assert not (tmp_path / "pumpbook_site" / "notebook").exists()
