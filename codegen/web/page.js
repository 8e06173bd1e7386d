"use strict";

// What the formulas call. A radicand is negative only by rounding, or outside its regime.
const root_ = (x) => Math.sqrt(x < 0 ? 0 : x), square_ = (x) => x * x, power_ = Math.pow;
const max_ = Math.max, min_ = Math.min, sign_ = Math.sign;
const at_most_ = (a, b, leeway) =>
  a <= b || (leeway > 0 && a <= b + leeway * (Math.abs(a) + Math.abs(b)));
const curve = (point) => Array.from({length: 41}, (_, step) => point(step / 40));

const WIDTH = 360, HEIGHT = 250;
const digits = (x, count) => String(Number(x.toPrecision(count))).replace("Infinity", "∞");
const inUnit = (x, quantity) =>
  digits(x * quantity.scale, 5) + (/^°?$/.test(quantity.unit) ? "" : " ") + quantity.unit;

// Text goes in as text, never as markup.
function draw(parent, tag, attributes, text) {
  const made = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text ?? "";
  return parent.appendChild(made);
}

function boxOf(points) {
  const along = (axis) => points.map((point) => point[axis]);
  const [low, high] = [Math.min, Math.max].map((pick) => [0, 1].map((n) => pick(...along(n))));
  return {low, high, size: Math.max(high[0] - low[0], high[1] - low[1])};
}

// What moves fills the figure, with as much of the rest as is near it.
function pageFor(marks) {
  const moving = marks.filter((mark) => ["block", "yield"].includes(mark.style));
  const core = boxOf((moving.length ? moving : marks).flatMap((mark) => mark.points));
  const isNear = (point) =>
    point.every((x, n) => x >= core.low[n] - 1.5 * core.size && x <= core.high[n] + 1.5 * core.size);
  const {low, high} = boxOf(marks.flatMap((m) => m.points).filter((p) => !core.size || isNear(p)));
  const scale = Math.min((WIDTH - 90) / (high[0] - low[0]), (HEIGHT - 90) / (high[1] - low[1]));
  return ([x, y]) => [
    WIDTH / 2 + scale * (x - (low[0] + high[0]) / 2),
    HEIGHT / 2 - scale * (y - (low[1] + high[1]) / 2),
  ];
}

function drawMark(svg, places, pen, hasHead) {
  const stroke = "#" + pen.colour, [x, y] = places.at(-1);
  const look = {stroke, "stroke-width": pen.width, "stroke-dasharray": pen.dashes.join(" ")};
  if (places.length === 1) {
    return draw(svg, "circle", {...look, cx: x, cy: y, r: 4, fill: "#" + (pen.fill || pen.colour)});
  }
  const fill = pen.fill ? {fill: "#" + pen.fill, "fill-opacity": pen.opacity} : {fill: "none"};
  draw(svg, pen.fill ? "polygon" : "polyline", {...look, ...fill, points: places.join(" ")});
  const [dx, dy] = [x - places[0][0], y - places[0][1]], length = Math.hypot(dx, dy);
  if (hasHead && length > 4) {
    const barb = (side) => [x - (9 * dx + side * dy) / length, y - (9 * dy - side * dx) / length];
    draw(svg, "polygon", {fill: stroke, stroke, points: [[x, y], barb(3), barb(-3)].join(" ")});
  }
}

function drawSketch(svg, legend, all, pens) {
  const marks = all.filter((mark) => mark.size !== 0)
    .filter((mark) => [...mark.points, ...mark.shifts].flat().every(isFinite));
  const page = marks.length && pageFor(marks);
  if (!page || !page([0, 0]).every(isFinite)) {
    legend.textContent = all.length ? "Too degenerate to draw." : "This has no geometry to draw.";
    return;
  }
  const longest = (scale) => Math.max(1e-300, ...marks.filter((mark) => mark.scale === scale)
    .flatMap((mark) => mark.shifts.map((shift) => Math.hypot(...shift))));
  const keys = new Map(), labels = [];
  for (const mark of marks) {
    const reach = (mark.scale === "velocity" ? 20 : 38) / longest(mark.scale);
    const places = mark.points.map(page).map(([x, y], n) => {
      const [dx, dy] = mark.shifts[n] ?? [0, 0];
      return [x + reach * dx, y - reach * dy];
    });
    const isSeen = places.length === 1 || boxOf(places).size > 0.5;
    if (isSeen) drawMark(svg, places, pens[mark.style], mark.head);
    if (isSeen && mark.key) keys.set(mark.key, pens[mark.style]);
    const middle = (n) => places.reduce((sum, place) => sum + place[n], 0) / places.length;
    const half = 3.4 * mark.label.length, x = Math.min(Math.max(middle(0), half), WIDTH - half);
    if (mark.label) labels.push([{x, y: middle(1) + (mark.shifts.length ? -9 : 4)}, mark.label]);
  }
  for (const [place, label] of labels) draw(svg, "text", {...place, class: "name"}, label);
  for (const [key, pen] of keys) {
    const line = `2px ${pen.dashes.length ? "dashed" : "solid"} #${pen.colour}`;
    const style = pen.fill ? `background: #${pen.fill}; opacity: ${pen.opacity < 1 ? 0.4 : 1}; `
      + "height: 0.8em; outline: 1px solid #555" : `border-top: ${line}`;
    draw(legend, "span", {}, key).prepend(draw(legend, "i", {style}));
  }
}

const tickText = (x) => (Math.abs(x) < 1e6 ? digits(x, 6) : Number(digits(x, 6)).toExponential());

function ticks(low, high) {
  const rough = (high - low) / 5, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  const all = Array.from({length: 7}, (_, n) => (Math.ceil(low / step) + n) * step);
  return all.filter((x) => x <= high + 1e-9 * step);
}

// Each sample has the input as shown, the load as shown and the regime.
function drawPlot(svg, samples, now, along, load) {
  const loads = samples.map((each) => each.y).filter(isFinite);
  if (!loads.length) return;
  // A load that grows without bound would flatten the rest of the curve.
  const usual = Math.max(Math.abs(now.y) || 0, loads.map(Math.abs).sort((a, b) => a - b)[loads.length >> 1]);
  const top = 1.15 * Math.min(Math.max(0, ...loads), 4 * usual || Infinity) || 1;
  const bottom = Math.max(Math.min(0, ...loads), -4 * usual);
  const [first, last] = [samples[0].x, samples.at(-1).x];
  const x = (value) => 56 + (WIDTH - 70) * (value - first) / (last - first);
  const y = (value) => HEIGHT - 40 - (HEIGHT - 62) * (value - bottom) / (top - bottom);
  const title = (place, quantity) => {
    const [letter, ...lower] = quantity.text.split("_"), text = draw(svg, "text", place, letter);
    draw(text, "tspan", {dy: 3, "font-size": "75%"}, lower.join(","));
    draw(text, "tspan", {dy: lower.length ? -3 : 0}, quantity.unit && ` [${quantity.unit}]`);
  };
  draw(svg, "path", {class: "axis", d: `M56 ${y(top)}V${y(bottom)}H${x(last)}`});
  for (const tick of ticks(first, last)) {
    draw(svg, "path", {class: "axis", d: `M${x(tick)} ${y(bottom)}v4`});
    draw(svg, "text", {x: x(tick), y: HEIGHT - 24}, tickText(tick));
  }
  for (const tick of ticks(bottom, top)) {
    draw(svg, "path", {class: "axis", d: `M56 ${y(tick)}h-4`});
    draw(svg, "text", {x: 50, y: y(tick) + 4, class: "end"}, tickText(tick));
  }
  title({x: (x(first) + x(last)) / 2, y: HEIGHT - 6}, along);
  title({x: 56, y: 14}, load);
  const runs = [];
  samples.forEach((each, n) => {
    const shown = each.y >= bottom && each.y <= top, run = runs.at(-1);
    if (shown && run?.end === n - 1 && run.regime === each.regime) run.points.push(each), run.end = n;
    else if (shown) runs.push({regime: each.regime, points: [each], end: n});
  });
  for (const {regime, points} of runs) {
    const places = points.map((each) => [x(each.x), y(each.y)]), middle = places[places.length >> 1];
    draw(svg, "polyline", {class: `load shade-${regime % 2}`, points: places.join(" ")});
    if (places.length > 8) draw(svg, "text", {x: middle[0], y: middle[1] - 9, class: "name"}, regime);
  }
  if (isFinite(now.y)) draw(svg, "circle", {cx: x(now.x), cy: y(now.y), r: 4});
}

function calculator(form, facts, formulas) {
  const shows = (name) => form.querySelector(`[data-shows=${name}]`);
  const fields = facts.inputs.map((each) => form.querySelector(`input[name="${each.name}"]`));
  const sliders = facts.inputs.map((each) => form.querySelector(`[data-slides="${each.name}"]`));

  // The inputs are in their order, with angles in radians.
  function solve(inputs) {
    const gap = inputs.findIndex((x) => !Number.isFinite(x));
    const reason = gap < 0 ? formulas.fault(inputs) : `${facts.inputs[gap].name} must be a number.`;
    const none = {load: NaN, regime: 0, optimum: []};
    if (reason) return {...none, reason: reason.replace(/, and angles are in radians/, " (pi is 180°)")};
    const found = formulas.best(inputs, 0);
    // Rounding can leave a point between two regimes, so a second pass allows for it.
    return {...none, ...(found.regime ? found : formulas.best(inputs, formulas.leeway))};
  }

  function showSketch(inputs, found) {
    // An optimum at infinity is drawn far off, and so is a point at infinity.
    const far = 1e3 * Math.max(1, ...inputs.map(Math.abs));
    const optimum = found.optimum.map((x) => Math.min(Math.max(x, -far), far));
    const marks = formulas.sketch(inputs, optimum, found.load, found.regime, 50 * far);
    drawSketch(shows("sketch"), shows("legend"), marks, facts.pens);
    facts.variables.forEach((variable, n) => {
      if (Number.isNaN(found.optimum[n])) return;
      const part = draw(shows("optimum"), "span", {title: variable.meaning}, ` = ${inUnit(found.optimum[n], variable)}`);
      part.insertAdjacentHTML("afterbegin", variable.maths);
    });
  }

  function showPlot(inputs, found) {
    const n = shows("along").selectedIndex, along = facts.inputs[n];
    const [low, high] = [Number(sliders[n].min), Number(sliders[n].max)];
    const sample = (x, solved) => ({x, y: solved.load * facts.load.scale, regime: solved.regime});
    const samples = Array.from({length: 301}, (_, step) => low + (high - low) * step / 300)
      .map((x) => sample(x, solve(inputs.map((other, k) => (k === n ? x / along.scale : other)))));
    drawPlot(shows("plot"), samples, sample(inputs[n] * along.scale, found), along, facts.load);
  }

  function update() {
    const inputs = fields.map((field, n) => field.valueAsNumber / facts.inputs[n].scale);
    const found = solve(inputs), name = facts.regimes[found.regime - 1];
    shows("load").value = found.regime ? inUnit(found.load, facts.load) : "none";
    shows("load").dataset.value = found.load * facts.load.scale;
    shows("regime").value = found.regime
      ? `Regime ${found.regime} of ${facts.regimes.length}${name && ` (${name})`} governs.` : "";
    shows("regime").dataset.value = found.regime;
    shows("reason").value = found.reason;
    fields.forEach((field) => field.setAttribute("aria-invalid", found.reason.startsWith(field.name + " must")));
    for (const each of ["sketch", "legend", "optimum", "plot"]) shows(each).replaceChildren();
    if (found.regime) showSketch(inputs, found);
    if (fields.length) showPlot(inputs, found);
  }

  facts.inputs.forEach((input, n) => {
    const [field, slider] = [fields[n], sliders[n]];
    const follow = () => {
      // The slider reaches out to a number that is typed beyond it.
      const value = Number.isFinite(field.valueAsNumber) ? field.valueAsNumber : input.value;
      const [low, high] = [Math.min(input.low, value), Math.max(input.high, value)];
      const step = 10 ** Math.floor(Math.log10((high - low) / 80 || 1));
      Object.assign(slider, {min: low, max: high, step: digits(step, 1)}).value = value;
    };
    field.addEventListener("input", () => (follow(), update()));
    slider.addEventListener("input", () => ((field.value = slider.value), update()));
    follow();
  });
  for (const each of ["sketch", "plot"]) shows(each).setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
  shows("along").addEventListener("change", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  update();
}
