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

  async function draw(again) {
    const figures = [...document.querySelectorAll("figure.chart")].filter((one) => again || !one.dataset.drawn);
    if (!figures.length) return;
    await loadPlotly();
    for (const figure of figures) {
      const [data, layout] = themed(figure.querySelector("script").textContent, figure);
      await Plotly.react(figure.querySelector(".plot"), data, layout, { displayModeBar: false, responsive: true });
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
