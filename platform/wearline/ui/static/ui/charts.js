// Draws each figure.chart. Plotly is large, so it is fetched only once a page has a chart.
(() => {
  const source = document.currentScript.dataset.plotly;
  let loading;

  const loadPlotly = () =>
    (loading ??= new Promise((resolve, reject) => {
      document.head.append(Object.assign(document.createElement("script"), { src: source, onload: resolve, onerror: reject }));
    }));

  function themed(plot, figure) {
    const style = getComputedStyle(figure);
    const token = (name) => style.getPropertyValue(`--chart-${name}`).trim();
    const { data, layout } = JSON.parse(plot, (key, value) =>
      /color$/.test(key) && typeof value === "string" && value[0] === "@" ? token(value.slice(1)) : value,
    );
    const axis = { gridcolor: token("grid"), linecolor: token("grid"), zeroline: false, automargin: true, fixedrange: matchMedia("(pointer: coarse)").matches };
    return [data, {
      font: { family: style.fontFamily, size: 12, color: token("muted") },
      colorway: [0, 1, 2, 3].map((place) => token(`series-${place}`)),
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      margin: { l: 8, r: 12, t: 8, b: 8 },
      legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom" },
      hovermode: "closest",
      ...layout,
      xaxis: { ...axis, ...layout.xaxis },
      yaxis: { ...axis, ...layout.yaxis },
    }];
  }

  const GAP = 4;
  const meet = (a, b) => a.left < b.right + GAP && b.left < a.right + GAP && a.top < b.bottom - 1 && b.top < a.bottom - 1;

  // The shift that brings a label clear of those placed: along its own line if there is room, else beside it.
  function freeShift(box, isUpright, placed, frame) {
    const moved = (x, y) => ({ left: box.left + x, right: box.right + x, top: box.top + y, bottom: box.bottom + y });
    const inward = Math.min(0, frame.right - box.right);
    const xs = [inward, ...placed.flatMap((one) => [one.right + GAP - box.left, one.left - GAP - box.right])];
    const ys = [0, ...placed.flatMap((one) => [one.bottom + GAP - box.top, one.top - GAP - box.bottom])];
    const isInside = (one) => one.left >= frame.left && one.right <= frame.right && one.top >= Math.min(frame.top, box.top) && one.bottom <= frame.bottom;
    const cost = ([x, y]) => (isUpright ? 20 * Math.abs(x) + Math.abs(y) : Math.abs(x) + 20 * Math.abs(y));
    const shifts = xs.flatMap((x) => ys.map((y) => [x, y])).sort((a, b) => cost(a) - cost(b));
    const shift = shifts.find(([x, y]) => isInside(moved(x, y)) && !placed.some((one) => meet(one, moved(x, y)))) ?? [0, 0];
    placed.push(moved(...shift));
    return shift;
  }

  // Where labels fall depends on the font and the width, so only the browser can keep them apart.
  function partLabels(plot) {
    const frame = plot.querySelector(".nsewdrag")?.getBoundingClientRect();
    const placed = [];
    for (const label of frame?.width ? plot.querySelectorAll(".annotation") : []) {
      label.removeAttribute("transform");
      const isUpright = plot.layout.annotations[label.dataset.index].yref === "paper";
      const [x, y] = freeShift(label.querySelector("text").getBoundingClientRect(), isUpright, placed, { ...frame.toJSON(), left: frame.left - GAP });
      label.setAttribute("transform", `translate(${x} ${y})`);
    }
  }

  async function draw(again) {
    const figures = [...document.querySelectorAll("figure.chart")].filter((one) => again || !one.dataset.drawn);
    if (!figures.length) return;
    await loadPlotly();
    for (const figure of figures) {
      const [data, layout] = themed(figure.querySelector("script").textContent, figure);
      const plot = figure.querySelector(".plot");
      await Plotly.react(plot, data, layout, { displayModeBar: false, responsive: true });
      if (!figure.dataset.drawn) plot.on("plotly_afterplot", () => partLabels(plot));
      partLabels(plot);
      figure.dataset.drawn = "yes";
    }
  }

  document.addEventListener("htmx:load", () => draw(false));
  document.addEventListener("htmx:beforeCleanupElement", (event) => {
    if (event.target.matches?.(".js-plotly-plot")) Plotly.purge(event.target);
  });
  document.addEventListener("toggle", (event) => {
    for (const plot of event.target.querySelectorAll(".js-plotly-plot")) Plotly.Plots.resize(plot).catch(() => {});
  }, true);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => draw(true));
})();
