const slider = document.getElementById("step");
const curve = document.getElementById("curve");
const dot = document.getElementById("dot");

function show(frame) {
  slider.value = frame;
  document.getElementById("caption").textContent = captions[frame];
  for (const use of document.querySelectorAll("use[data-panel]")) {
    use.setAttribute("href", `#frame-${frame}-${use.dataset.panel}`);
  }
  if (dot) {
    [dot.style.left, dot.style.top] = dots[frame].map((share) => `${share}%`);
  }
}

function showNearest(click) {
  const box = curve.getBoundingClientRect();
  const distances = dots.map(([x, y]) =>
    Math.hypot(box.left + (x * box.width) / 100 - click.clientX, box.top + (y * box.height) / 100 - click.clientY),
  );
  show(distances.indexOf(Math.min(...distances)));
}

slider.addEventListener("input", () => show(Number(slider.value)));
if (dot) curve.addEventListener("click", showNearest);
