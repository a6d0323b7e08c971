"""axe-core, run in a page."""

from pumpbook_build.downloads import NpmPackage, npm_package

_AXE = NpmPackage(
    "axe-core", "4.14.1", "e6b0ce02b84d892e2e33e403485e7f3d6c29e2be6df65daf44d89ba564139745"
)
_FAULTS = """async () => {
  const { violations } = await axe.run({ resultTypes: ["violations"] });
  return violations.filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 150)}`);
}"""


def serious_faults(page):
    """The serious and critical faults of the page as it is now."""
    if not page.evaluate("'axe' in window"):
        page.evaluate((npm_package(_AXE) / "axe.min.js").read_text("utf-8"))
    return page.evaluate(_FAULTS)
