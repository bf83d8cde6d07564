// Forms made from a plugin's schema: fields that follow the chosen options, and the table, tree and distribution editors.
const all = (root, selector) => [...root.querySelectorAll(selector)];
const fold = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

function applies(element) {
  const row = element.closest("[data-row]");
  return Object.entries(JSON.parse(element.dataset.when ?? "{}")).every(([name, options]) => {
    const control = row ? row.querySelector(`[data-key="${name}"]`) : element.closest("form").elements[name];
    if (!control) return true;
    const owner = control.closest(row ? ".schema-cell" : ".schema-field");
    return options.includes(control.value || control.dataset.default) && applies(owner);
  });
}

function followOptions(root) {
  for (const element of all(root, "[data-when]")) {
    element.hidden = !applies(element);
    // The boxes of a row are never disabled: the server lines the rows up by counting them.
    if (element.matches(".schema-field")) {
      for (const control of all(element, "input, select, textarea")) control.disabled = element.hidden;
    }
  }
}

function labelParameters(select) {
  const parameters = JSON.parse(select.dataset.slots)[select.value] ?? [];
  all(select.closest(".schema-cell"), "label:has(input)").forEach((label, place) => {
    label.hidden = place >= parameters.length;
    [label.querySelector("span").textContent, label.querySelector("input").title] = parameters[place] ?? ["", ""];
  });
}

function shapeTree(tree) {
  for (const kind of all(tree, `[data-key="${tree.dataset.kind}"]`)) {
    const node = kind.closest("li");
    kind.options[0].textContent = tree.dataset.leaf;
    node.querySelector(".leaf").hidden = kind.value !== "";
    node.querySelector(".members").hidden = kind.value === "";
  }
}

function offerNames(tree) {
  const names = all(tree.closest("form"), '.table-editor [data-key="name"]').map((box) => box.value).filter(Boolean);
  tree.querySelector("datalist").replaceChildren(...names.map((name) => new Option(name)));
}

function refresh(root) {
  followOptions(root);
  all(root, "select[data-slots]").forEach(labelParameters);
  all(root, ".tree-editor").forEach(shapeTree);
}

function append(editor, list) {
  const row = editor.querySelector("template").content.firstElementChild.cloneNode(true);
  const depth = list.closest("li")?.querySelector('[name$="._depth"]');
  if (depth) row.querySelector('[name$="._depth"]').value = Number(depth.value) + 1;
  return list.appendChild(row);
}

function optionFor(select, text) {
  const meant = JSON.parse(select.dataset.aliases ?? "{}")[text.toLowerCase()];
  const isCalled = (words) => fold(words) === fold(text) && (words === text || !/^[-+.,]/.test(text));
  const named = (option) => option.value && (option.value === meant || [option.value, option.text].some(isCalled));
  return text ? [...select.options].find(named) : select.options[0];
}

// Spreads a copied block over the boxes. A block with headings, too many rows, or cells that do not fit or would be hidden
// goes to the table's text box instead, where the server reads it or says what is wrong.
function spread(event) {
  const table = event.target.closest?.(".table-editor tbody");
  const text = event.clipboardData.getData("text/plain").replace(/[\r\n]+$/, "");
  if (!table || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const lines = text.split(/\r?\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
  if (event.target.closest(".schema-cell.of-numbers") && (lines.length === 1 || lines[0].length === 1)) {
    event.target.value = lines.flat().join("; ");
    return;
  }
  const editor = table.closest(".table-editor");
  const boxesOf = (row) => all(row, "input, select");
  const first = event.target.closest("tr");
  const start = boxesOf(first).indexOf(event.target);
  const boxes = boxesOf(first).slice(start);
  const headings = all(editor, "th").flatMap((heading) => [fold(heading.textContent), fold(heading.dataset.key)]);
  const fits = (cell, place) => boxes[place] && (!boxes[place].options || optionFor(boxes[place], cell));
  const isHeaded = lines[0].some((cell) => headings.includes(fold(cell)));
  const fill = (row, line) =>
    line.map((cell, place) => {
      const box = boxesOf(row)[start + place];
      box.value = box.options ? optionFor(box, cell).value : cell;
      return box;
    });
  const hidesACell = (line, down) => {
    const there = table.rows[first.sectionRowIndex + down];
    const trial = editor.querySelector("template").content.firstElementChild.cloneNode(true);
    if (there) boxesOf(there).forEach((box, place) => (boxesOf(trial)[place].value = box.value));
    const filled = fill(trial, line);
    refresh(trial);
    return filled.some((box, place) => line[place] && box.closest("[hidden]"));
  };
  if (isHeaded || lines.length > editor.dataset.most || !lines.every((line) => line.every(fits)) || lines.some(hidesACell)) {
    const area = editor.querySelector("textarea");
    // The text box starts at the first column, so the cells to the left of the paste go with it.
    const before = (down) => {
      const there = table.rows[first.sectionRowIndex + down];
      return Array.from({ length: start }, (_, place) => (there ? boxesOf(there)[place].value : ""));
    };
    area.value = isHeaded || !start ? text : lines.map((line, down) => [...before(down), ...line].join("\t")).join("\n");
    area.closest("details").open = true;
    area.focus();
    return;
  }
  lines.forEach((line, down) => fill(table.rows[first.sectionRowIndex + down] ?? append(editor, table), line));
  refresh(editor);
}

document.addEventListener("click", ({ target }) => {
  const editor = target.closest(".table-editor, .tree-editor");
  if (editor && target.matches("[data-adds]")) {
    const row = append(editor, target.parentElement.querySelector("tbody, ul"));
    refresh(editor.parentElement);
    all(row, "input:not([type=hidden]), select").find((box) => box.checkVisibility())?.focus();
  } else if (editor && target.matches("[data-removes]")) {
    const row = target.closest("tr, li");
    row.closest(".boxes, .members").querySelector(":scope > [data-adds]").focus();
    row.remove();
  }
});

document.addEventListener("change", ({ target }) => {
  // A scale must not pass for a mean when the kind of distribution changes.
  if (target.matches("select[data-slots]")) for (const box of all(target.closest(".schema-cell"), "input")) box.value = "";
  if (target.matches("select") && target.form) refresh(target.form);
});
document.addEventListener("focusin", ({ target }) => {
  if (target.matches(".tree-editor [list]")) offerNames(target.closest(".tree-editor"));
});
document.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);
document.addEventListener("paste", spread);

function start() {
  refresh(document);
  for (const section of all(document, ".schema-section:has(.fault)")) section.open = true;
}
document.addEventListener("htmx:load", start);
start();
