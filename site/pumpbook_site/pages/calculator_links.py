"""Links that take a calculator's values on to another page."""

from markupsafe import Markup

from pumpbook.calculators.carry_over import carried_over_inputs
from pumpbook.calculators.declaration import Calculator, PageLink
from pumpbook.io.jobs.job import Answers
from pumpbook_site.links import write_fragment
from pumpbook_site.markup import tag
from pumpbook_site.pages.calculator_state import CalculatorState


def onward_link(page: CalculatorState, link: PageLink, root: str) -> Markup:
    """A link to the job that the reader came from keeps the answers that they gave there."""
    named, label, job = dict(link.named), link.label, page.browser.last_job
    if not page.is_example:
        named = {k: v for k, v in named.items() if link.copied.get(k) not in page.borrowed}
    if job and job.form.typed and job.job.id == named.get("job"):
        named, label = _back_to(page, job, named, link), "Back to your job in the workbench"
    fragment = write_fragment({"units": str(page.units), **named})
    return tag("a.button", label, href=f"{root}{link.route}/#{fragment}")


def _back_to(
    page: CalculatorState, job: Answers, named: dict[str, str], link: PageLink
) -> dict[str, str]:
    """Only what the reader has typed here, or has worked out from it, replaces an answer."""
    earlier = job.form.typed
    own = {
        name: text
        for name, text in named.items()
        if page.edited and name in job.form
        if not (name in earlier and name in link.copied)
        or page.form.entry(link.copied[name]).state == "given"
    }
    # An earlier answer must not set aside what has just been worked out.
    rivals = {other for name in own for other in job.form.fields[name].overridden_by}
    return {"job": job.job.id} | {k: v for k, v in earlier.items() if k not in rivals} | own


def address_with_values(page: CalculatorState, other: Calculator, root: str) -> str:
    """A link to another calculator that carries over this page's values."""
    address = f"{root}{other.id}/"
    if page.errors or not page.outcome or page.form.typed == page.calculator.example:
        return address
    named = carried_over_inputs(page.calculator, page.form, page.outcome, other)
    return f"{address}#{write_fragment(named | {'units': str(page.units)})}" if named else address
