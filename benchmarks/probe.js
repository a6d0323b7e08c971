// Times what the reader would see. Each wait ends once the frame that shows it has been drawn.
{
  const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const sleep = (time) => new Promise((done) => setTimeout(done, time));
  const until = (holds) =>
    new Promise((done) => {
      const watcher = new MutationObserver(() => holds() && (watcher.disconnect(), done(performance.now())));
      watcher.observe(document, { attributes: true, subtree: true });
    });
  const drawn = (holds) => until(holds).then(frame).then(() => performance.now());
  const has = (selector) => Boolean(document.querySelector(selector));
  const isReady = () => document.documentElement.dataset.state === "ready";
  const isSettled = () => isReady() && !has("[aria-busy], [data-chart]:not([data-live])");
  const headline = () => document.querySelector("#answer [data-result]").dataset.si;
  // A chart is marked busy from its new data's arrival until Bokeh has painted that.
  const mainChartRedrawn = () => {
    let wasBusy = false;
    return () => has("#chart-0[aria-busy]") ? !(wasBusy = true) : wasBusy;
  };
  const type = (control, value) => {
    control.value = value;
    control.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const isFirstScreenLive = () =>
    has("[data-live]") &&
    [...document.querySelectorAll("[data-chart]:not([data-live])")].every((slot) => slot.getBoundingClientRect().top > innerHeight);

  globalThis.probe = {
    frame,
    ready: until(isReady),
    interactive: until(isFirstScreenLive),
    painted: () => performance.getEntriesByName("first-contentful-paint")[0].startTime,
    settled: async () => isSettled() || until(isSettled),

    /** One keystroke for each value, each after the page has come to rest. */
    async edits(name, values) {
      const times = { headline: [], chart: [], ready: [] };
      const box = document.getElementById(`field-${name}`);
      box.focus({ preventScroll: true });
      document.getElementById("chart-0").scrollIntoView({ block: "end" });
      await sleep(200);
      for (const value of values) {
        await this.settled();
        // A keystroke comes at any point in a frame.
        await sleep(20 + 17 * Math.random());
        const [start, before] = [performance.now(), headline()];
        const ends = { headline: drawn(() => headline() !== before), chart: drawn(mainChartRedrawn()), ready: drawn(isReady) };
        type(box, value);
        for (const [key, end] of Object.entries(ends)) times[key].push((await end) - start);
      }
      return times;
    },

    /** The time to each new headline, typing without a break until every chart is Bokeh's. */
    async editsWhileChartsLoad(name, from) {
      const times = [];
      for (let i = 1; has("[data-chart]:not([data-live])"); i++) {
        const [start, before] = [performance.now(), headline()];
        const end = drawn(() => headline() !== before);
        type(document.getElementById(`field-${name}`), from + i / 100);
        times.push((await end) - start);
        await sleep(i % 4 ? 100 : 700);
      }
      return times;
    },

    /** Moves a slider at every frame. Gives the new headlines and main charts in each second. */
    async drag(name, from, to, seconds) {
      const slider = document.getElementById(`slider-${name}`);
      const counts = { headlines: 0, charts: 0 };
      const count = (key, makeTest) => until(makeTest()).then(() => (counts[key]++, count(key, makeTest)));
      count("headlines", () => ((before) => () => headline() !== before)(headline()));
      const canvas = Bokeh.index.roots.find((view) => document.getElementById("chart-0").contains(view.el));
      canvas.repainted.connect(() => counts.charts++);
      slider.focus({ preventScroll: true });
      const start = performance.now();
      for (let share = 0; share < 1; share = (performance.now() - start) / (1000 * seconds)) {
        slider.step = "any"; // so that every frame has a new value
        type(slider, (from + (to - from) * share).toFixed(3));
        await frame();
      }
      return Object.fromEntries(Object.entries(counts).map(([key, number]) => [key, number / seconds]));
    },

    async visits(addresses) {
      const times = [];
      for (const address of addresses) {
        history.pushState(null, "", address);
        const [start, end] = [performance.now(), drawn(isReady)];
        dispatchEvent(new PopStateEvent("popstate"));
        times.push((await end) - start);
        await this.settled();
      }
      return times;
    },
  };
}
