// Draws each canvas from the description in its data-chart attribute.
(function () {
  "use strict";
  // Okabe and Ito's colours, which stay distinct for colour-blind readers.
  const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
  const MARKERS = ["circle", "triangle", "rect", "rectRot"];
  Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
  Chart.defaults.color = "#566272";

  function datasets(description) {
    const sets = [];
    let used = 0;
    for (const series of description.series) {
      const points = shift => series.xs.map((x, i) => ({x, y: series.ys[i] === null ? null : series.ys[i] + shift(i)}));
      const colour = series.kind === "reference" ? "#7b8694" : COLOURS[used++ % COLOURS.length];
      const set = {label: series.name, data: points(() => 0), borderColor: colour, backgroundColor: colour,
        showLine: true, borderWidth: 2, pointRadius: 0, pointHitRadius: 6};
      if (series.kind === "reference") {
        Object.assign(set, {borderDash: [6, 4], borderWidth: 1.5, backgroundColor: "transparent"});
      } else if (series.kind === "points") {
        const many = series.xs.length > 200;
        Object.assign(set, {showLine: false, borderWidth: 0, pointRadius: many ? 2 : 3.5,
          pointStyle: MARKERS[(used - 1) % MARKERS.length], backgroundColor: colour + (many ? "70" : "d0")});
      } else if (series.kind === "histogram") {
        set.data.unshift({x: series.xs[0], y: 0});
        Object.assign(set, {stepped: true, fill: "origin", borderWidth: 1.5, backgroundColor: colour + "55"});
      } else if (series.xs.length <= 12) {
        Object.assign(set, {pointRadius: 3, pointStyle: MARKERS[(used - 1) % MARKERS.length]});
      }
      sets.push(set);
      if (series.halfWidths) {
        const edge = {label: "", showLine: true, borderWidth: 0, pointRadius: 0, pointHitRadius: 0};
        sets.push({...edge, data: points(i => -series.halfWidths[i])});
        sets.push({...edge, data: points(i => series.halfWidths[i]), fill: "-1", backgroundColor: colour + "30"});
      }
    }
    return sets;
  }

  function axis(label, logarithmic) {
    const result = {type: logarithmic ? "logarithmic" : "linear", title: {display: label !== "", text: label},
      grid: {color: "#eef1f5"}, ticks: {maxTicksLimit: 9, maxRotation: 0}};
    if (logarithmic) {
      result.bounds = "data";
      result.afterBuildTicks = scale => {
        const decades = Math.log10(scale.max / scale.min);
        const digits = decades > 3 ? [1] : decades > 0.9 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9];
        const round = [];
        for (let power = Math.floor(Math.log10(scale.min)); power <= Math.log10(scale.max) + 1e-9; power++) {
          round.push(...digits.map(digit => Number(digit + "e" + power)));
        }
        const inside = round.filter(value => value >= scale.min && value <= scale.max);
        scale.ticks = (inside.length > 1 ? inside : [scale.min, scale.max]).map(value => ({value}));
      };
      result.ticks = {maxRotation: 0, callback: value => Number(value.toPrecision(3)).toLocaleString("en-US", {maximumFractionDigits: 8})};
    }
    return result;
  }

  function shades(ranges) {
    return {id: "shades", beforeDatasetsDraw({ctx, chartArea, scales}) {
      ctx.save();
      ctx.fillStyle = "#e69f0030";
      for (const [from, to] of ranges) {
        const left = Math.max(scales.x.getPixelForValue(from), chartArea.left);
        const right = Math.min(scales.x.getPixelForValue(to), chartArea.right);
        ctx.fillRect(left, chartArea.top, Math.max(right - left, 0), chartArea.height);
      }
      ctx.restore();
    }};
  }

  for (const canvas of document.querySelectorAll("canvas[data-chart]")) {
    const description = JSON.parse(canvas.dataset.chart);
    new Chart(canvas, {type: "scatter", data: {datasets: datasets(description)}, plugins: [shades(description.shades)],
      options: {animation: false, maintainAspectRatio: false, locale: "en-US",
        scales: {x: axis(description.xLabel, description.logX),
          y: axis(description.yLabel, description.logY)},
        plugins: {legend: {display: description.series.some(series => series.name !== ""), align: "end",
          labels: {boxWidth: 14, boxHeight: 6, filter: item => item.text !== ""}}}}});
  }
})();
