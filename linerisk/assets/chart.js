// Draws a Plotly chart in a node that outlives reruns, so that it updates in place and keeps the user's view.

const VIEW_SETTING = /\.(range|camera|aspectratio|aspectmode)\b/;
const DOUBLE_CLICK_MS = 300;
const TILE_PX = 256;
const DEEPEST_ZOOM = 18;

export default function ({ parentElement, data, setTriggerValue }) {
  const chart = (parentElement.chart ??= mount(parentElement));
  chart.text = new TextDecoder().decode(data);
  chart.send = (x) => setTriggerValue("clicked", x);
  draw(chart);
  return () => {
    chart.resizing.disconnect();
    window.Plotly?.purge(chart.node);
    chart.node.parentElement.remove();
    parentElement.chart = chart.text = undefined;
  };
}

function mount(parent) {
  const frame = parent.appendChild(element("div", { className: "lr-chart" }));
  const chart = { view: {}, node: frame.appendChild(element("div")) };
  chart.reset = frame.appendChild(element("button", { textContent: "Reset view", hidden: true }));
  chart.credit = frame.appendChild(element("small"));
  chart.reset.onclick = () => resetView(chart);
  chart.resizing = new ResizeObserver(([{ contentRect }]) => {
    chart.width = Math.floor(contentRect.width);
    draw(chart);
  });
  chart.resizing.observe(frame);
  return chart;
}

function element(tag, properties = {}) {
  return Object.assign(document.createElement(tag), properties);
}

function loadPlotly(name) {
  // Beside the address that the page was loaded from, as Streamlit's own files are: a proxy may have added a path.
  const src = new URL(name, performance.getEntriesByType("navigation")[0].name);
  return (window.plotlyLoaded ??= new Promise((onload, onerror) =>
    document.head.append(element("script", { src, onload, onerror })),
  ));
}

async function draw(chart) {
  if (!chart.text) return;
  const { traces, layout, config, library, clickable } = JSON.parse(chart.text);
  chart.node.style.height = `${layout?.height ?? 0}px`;
  if (!window.Plotly) {
    try {
      await loadPlotly(library);
    } catch {
      window.plotlyLoaded = undefined;
      chart.node.textContent = "The chart could not be loaded. Reload the page.";
      return;
    }
    return draw(chart);
  }
  if (!traces) return; // The page only asked for the library.
  const template = themed(getComputedStyle(chart.node));
  const drawn = [chart.text, chart.width, JSON.stringify(template)].join();
  if (!chart.width || drawn === chart.drawn) return;

  // The user's zoom is dropped when the axes show other quantities.
  const subject = [layout.xaxis?.title?.text, layout.yaxis?.title?.text].join();
  if (subject !== chart.subject) chart.view = {};
  Object.assign(chart, { drawn, subject, clickable });
  keepView(chart, traces, layout);
  const isNew = !chart.node.on;
  config.plotGlPixelRatio = devicePixelRatio; // Plotly would draw a 3D view at twice the size, whatever the screen.
  const drawing = Plotly.react(chart.node, traces, { ...layout, template, width: chart.width }, config);
  if (isNew) listen(chart);
  await drawing;
  await drawBackground(chart);
}

// Lays the tiles that cover the present view under a map. charts/background.py describes the projection.
async function drawBackground(chart) {
  const { meta, xaxis, yaxis, images = [] } = chart.node.layout ?? {};
  chart.credit.textContent = meta?.tiles?.credit ?? "";
  if (!meta?.tiles) return;
  const { world, tiles } = meta;
  const [west, east] = xaxis.range;
  const [south, north] = yaxis.range;
  const worldPx = (chart.width * world.size) / (east - west);
  const zoom = Math.min(Math.max(Math.round(Math.log2(worldPx / TILE_PX)), 0), DEEPEST_ZOOM);
  const count = 2 ** zoom;
  const size = world.size / count;
  const wanted = [];
  const lastRow = Math.min((world.north - south) / size, count - 1);
  for (let row = Math.max(Math.floor((world.north - north) / size), 0); row <= lastRow; row++) {
    for (let column = Math.floor((west - world.west) / size); column <= (east - world.west) / size; column++) {
      const wrapped = ((column % count) + count) % count;
      const source = tiles.url.replace("{z}", zoom).replace("{x}", wrapped).replace("{y}", row);
      const corner = { x: world.west + column * size, y: world.north - row * size, xref: "x", yref: "y" };
      wanted.push({ source, ...corner, sizex: size, sizey: size, sizing: "stretch", layer: "below", opacity: 0.7 });
    }
  }
  // Setting the images fires another relayout, which must find nothing left to do.
  const sources = (list) => list.map((image) => image.source).join();
  if (sources(wanted) !== sources(images)) await Plotly.relayout(chart.node, { images: wanted });
}

// Plotly's own uirevision gives a zoom up whenever the range that we state changes, which an edit often causes.
function keepView(chart, traces, layout) {
  for (const [path, value] of Object.entries(chart.view)) {
    const names = path.split(".");
    const last = names.pop();
    const owner = names.reduce((part, name) => (part[name] ??= {}), layout);
    owner[last] = structuredClone(value);
    if (last === "range") owner.autorange = false;
  }
  const hidden = (chart.node.data ?? []).filter((trace) => trace.visible === "legendonly").map(legendEntry);
  for (const trace of traces) if (legendEntry(trace) && hidden.includes(legendEntry(trace))) trace.visible = "legendonly";
  chart.reset.hidden = !Object.keys(chart.view).length;
}

function legendEntry(trace) {
  return trace.legendgroup || trace.name;
}

function listen(chart) {
  const { node } = chart;
  node.on("plotly_relayout", (changes) => {
    for (const changed of Object.keys(changes).filter((path) => VIEW_SETTING.test(path))) {
      const path = changed.replace(/\[\d\]$/, "");
      const value = path === changed ? changes[path] : path.split(".").reduce((part, name) => part[name], node.layout);
      chart.view[path] = structuredClone(value);
      chart.reset.hidden = false;
    }
    drawBackground(chart);
  });
  node.on("plotly_click", ({ points }) => {
    clearTimeout(chart.clicking);
    if (chart.clickable) chart.clicking = setTimeout(() => chart.send(points[0].x), DOUBLE_CLICK_MS);
  });
  node.on("plotly_doubleclick", () => {
    setTimeout(() => clearTimeout(chart.clicking)); // After the second click's own event.
    resetView(chart);
  });
}

function resetView(chart) {
  Object.assign(chart, { view: {}, drawn: undefined });
  Plotly.purge(chart.node); // A 3D scene would keep its camera.
  draw(chart);
}

function themed(style) {
  const [text, paper, rule, family] = ["text-color", "background-color", "border-color", "font"].map((name) =>
    style.getPropertyValue(`--st-${name}`),
  );
  const clear = "rgba(0,0,0,0)";
  const axis = { gridcolor: rule, linecolor: rule, zerolinecolor: rule, title: { standoff: 10, font: { size: 13 } } };
  // Plotly's default measures every tick label again for each label that it places. The margins make room instead.
  const flatAxis = { ...axis, automargin: true, ticklabeloverflow: "allow" };
  return {
    layout: {
      font: { color: text, family, size: 12 },
      paper_bgcolor: clear,
      plot_bgcolor: clear,
      hoverlabel: { bgcolor: paper, bordercolor: rule, font: { color: text, family } },
      modebar: { orientation: "v", bgcolor: paper, color: "#8792a0", activecolor: text },
      xaxis: { ...flatAxis, showgrid: false },
      yaxis: { ...flatAxis, ticklabelstandoff: 4 },
      polar: { bgcolor: clear, angularaxis: axis, radialaxis: axis },
    },
  };
}
