// Opens each route, edits the workbench and waits for Bokeh. It runs in any engine's driver.
async (routes) => {
  const root = document.documentElement;
  const site = new URL("../", location.href);
  const until = async (holds) => {
    while (!holds()) {
      if (root.dataset.state === "error") throw new Error(`${location}: ${document.body.innerText.slice(0, 500)}`);
      await new Promise((done) => setTimeout(done, 20));
    }
  };
  const results = async () => {
    await until(() => root.dataset.state === "ready");
    const shown = [...document.querySelectorAll("[data-result]")];
    return Object.fromEntries(shown.map(({ dataset }) => [dataset.result, Number(dataset.si)]));
  };
  const open = (route) => {
    history.pushState(null, "", `${site}${route}`);
    dispatchEvent(new PopStateEvent("popstate"));
    return results();
  };

  await results();
  const found = {};
  for (const route of routes) found[route] = await open(`${route}/`);
  await open("workbench/#example=industrial");
  await until(() => !document.querySelector("[data-chart]:not([data-live])"));
  const level = document.getElementById("field-destination.level");
  level.value = "2845";
  level.dispatchEvent(new Event("input", { bubbles: true }));
  const edited = await results();
  await until(() => !document.querySelector("[aria-busy]"));
  const chart = Bokeh.index.roots.find((view) => document.getElementById("chart-0").contains(view.el));
  const dots = chart.model.renderers.map((each) => each.data_source).find(({ name }) => name === "dots");
  const duty = dots.get_column("x")[dots.get_column("label").findIndex((label) => label.startsWith("Duty"))];
  return { found, edited, duty, python: root.dataset.python, banner: Boolean(document.querySelector(".banner:not(#banner-safekeeping)")) };
}
