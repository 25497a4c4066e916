// Builds elements. A string always becomes text and never markup, so users' names are safe.

export const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element[name] = value;
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A table's head and body. Each row's first cell is its heading, and the others are numbers. */
export function tableParts(heads, rows) {
  const cell = (content) =>
    content instanceof HTMLTableCellElement ? content : html("td", {}, content);
  const rowOf = ([first, ...rest]) =>
    html("tr", {}, html("th", { scope: "row" }, first), ...rest.map(cell));
  return [
    html("thead", {}, html("tr", {}, ...heads.map((head) => html("th", { scope: "col" }, head)))),
    html("tbody", {}, ...rows.map(rowOf)),
  ];
}

/** Give a list its [value, text] options, and keep what was chosen. */
export function setOptions(select, options, otherwise = options[0][0]) {
  const chosen = select.options.length ? select.value : otherwise;
  select.replaceChildren(...options.map(([value, text]) => html("option", { value }, text)));
  select.value = chosen;
}
