const plain = text => text.replaceAll("\u200e", "");  // without the marks after right-to-left names

function compareRows(column, sign) {
  return (first, second) => {
    const a = first.cells[column], b = second.cells[column];
    const [x, y] = [a, b].map(cell => cell.dataset.order?.replace("inf", "Infinity"));
    if (x !== undefined && y !== undefined) return sign * (x - y) || 0;
    if (x !== undefined || y !== undefined) return x === undefined ? 1 : -1;
    return sign * a.textContent.localeCompare(b.textContent, undefined, {numeric: true});
  };
}

// `rows` is sorted in place, and `show` then puts them on the page.
function makeSortable(table, rows, show) {
  const heads = [...table.tHead.lastElementChild.cells];
  heads.forEach((head, column) => {
    const button = document.createElement("button");
    button.append(...head.childNodes);
    head.append(button);
    button.onclick = () => {
      const sign = head.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      heads.forEach(other => other.removeAttribute("aria-sort"));
      head.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      rows.sort(compareRows(column, sign));
      show();
    };
  });
}

function makeDirectory(directory) {
  const find = selector => directory.querySelector(selector);
  const table = find("table"), body = table.tBodies[0], rows = [...body.rows];
  const search = find("input"), filters = [...directory.querySelectorAll("select")];
  const pages = directory.querySelectorAll("noscript"), first = 50;
  const facts = new Map(rows.map(row => [row, {
    tags: JSON.parse(row.dataset.tags),
    text: [...row.querySelectorAll(".key")].map(cell => plain(cell.textContent)).join(" ").toLowerCase(),
  }]));
  let most = first;

  function show() {
    const words = search.value.toLowerCase().split(/\s+/);
    const kept = rows.filter(row => {
      const {tags, text} = facts.get(row);
      return words.every(word => text.includes(word))
        && filters.every(filter => !filter.value || tags[filter.name].includes(plain(filter.value)));
    });
    body.replaceChildren(...kept.slice(0, most));
    const part = kept.length > most ? `; the first ${most.toLocaleString("en")} are shown` : "";
    find("output").value = `${kept.length.toLocaleString("en")} of ${rows.length.toLocaleString("en")} rows${part}.`;
    find(".more").hidden = kept.length <= most;
  }

  search.oninput = () => { most = first; show(); };
  for (const filter of filters) filter.onchange = search.oninput;
  find(".more").onclick = () => { most *= 4; show(); };
  body.onclick = event => {
    if (!event.target.matches("button")) return;
    find("dialog div").innerHTML = pages[event.target.closest("tr").dataset.page].textContent;
    find("dialog").showModal();
  };
  makeSortable(table, rows, show);
  show();
  find(".table").classList.add("ready");
}

function offerCopy(text) {
  const button = document.createElement("button");
  button.className = "copy";
  button.textContent = "Copy";
  button.onclick = () => {
    getSelection().selectAllChildren(text);  // where the clipboard is closed to us, the user can still copy
    navigator.clipboard?.writeText(text.textContent).then(() => { button.textContent = "Copied"; }, () => {});
  };
  text.before(button);
}

for (const table of document.querySelectorAll("table.sortable")) {
  if (table.closest(".directory")) continue;
  const body = table.tBodies[0], rows = [...body.rows];
  makeSortable(table, rows, () => body.replaceChildren(...rows));
}
document.querySelectorAll(".directory").forEach(makeDirectory);
document.querySelectorAll(".paste").forEach(offerCopy);
