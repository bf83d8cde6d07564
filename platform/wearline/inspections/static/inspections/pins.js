// Places pins by pointer or keyboard. The form's fields are the truth: the drawing only shows them.
(() => {
  const form = document.querySelector("form.pinning");
  const stage = form.querySelector(".stage");
  const layer = stage.querySelector("svg");
  const rows = [...form.querySelectorAll("tr[data-point]")];
  if (!rows.length) return;

  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const fields = (row) => [...row.querySelectorAll("[data-axis]")];
  const radio = (row) => row.querySelector("[type=radio]");
  const chosen = () => rows.find((row) => radio(row).checked);

  function placeOf(row) {
    const place = fields(row).map((field) => parseFloat(field.value.replace(",", ".")));
    return place.some(Number.isNaN) ? null : place;
  }

  function put(row, place) {
    fields(row).forEach((field, axis) => {
      field.value = place ? Math.round(Math.min(100, Math.max(0, place[axis])) * 10) / 10 : "";
    });
  }

  function shape(name, attributes, ...children) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.append(...children);
    return element;
  }

  function pin(row) {
    const [across, down] = placeOf(row);
    const look = ["pin", across > 70 && "leftward", row === chosen() && "chosen"].filter(Boolean).join(" ");
    const where = { class: look, x: `${across}%`, y: `${down}%` };
    return shape("svg", where, shape("circle", { r: 6 }), shape("text", {}, row.dataset.point));
  }

  function draw() {
    layer.replaceChildren(...rows.filter(placeOf).map(pin));
    document.getElementById("pin-status").textContent = [chosen().dataset.point, ...(placeOf(chosen()) ?? [])].join(", ");
  }

  function chooseUnpinned() {
    radio(rows.find((row) => !placeOf(row)) ?? chosen() ?? rows[0]).checked = true;
    draw();
  }

  layer.addEventListener("click", (event) => {
    const box = stage.querySelector("img").getBoundingClientRect();
    put(chosen(), [(100 * (event.clientX - box.left)) / box.width, (100 * (event.clientY - box.top)) / box.height]);
    chooseUnpinned();
  });

  stage.addEventListener("keydown", (event) => {
    const row = chosen();
    if (event.key in ARROWS) {
      const step = event.shiftKey ? 5 : 0.5;
      put(row, (placeOf(row) ?? [50, 50]).map((at, axis) => at + step * ARROWS[event.key][axis]));
    } else if (event.key === "Enter") {
      radio(rows[(rows.indexOf(row) + 1) % rows.length]).checked = true;
    } else if (event.key === "Delete" || event.key === "Backspace") {
      put(row, null);
    } else {
      return;
    }
    event.preventDefault();
    draw();
  });

  form.addEventListener("input", draw);
  chooseUnpinned();
})();
