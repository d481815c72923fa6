// Sorting and filtering. Each row is its own tbody, so that its notes move with it.
for (const table of document.querySelectorAll("table.sortable")) {
  const rows = [...table.tBodies];
  const headings = [...table.tHead.rows[0].cells];
  const cell = (row, column) => row.rows[0].cells[column].textContent;
  const byName = new Intl.Collator(undefined, { numeric: true });

  headings.forEach((heading, column) => {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: heading.textContent });
    heading.replaceChildren(button);
    button.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((each) => each.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const order = (a, b) => {
        if (!heading.classList.contains("n")) return sign * byName.compare(cell(a, column), cell(b, column));
        const [x, y] = [a, b].map((row) => parseFloat(cell(row, column)));
        return isNaN(x) || isNaN(y) ? isNaN(x) - isNaN(y) : sign * (x - y);
      };
      table.append(...rows.sort(order));
      filter();
    });
  });

  const search = Object.assign(document.createElement("input"), { type: "search", placeholder: "Filter" });
  const choice = document.createElement("select");
  const count = document.createElement("output");
  search.setAttribute("aria-label", "Filter");
  choice.setAttribute("aria-label", "Verdict");
  const verdict = Number(table.dataset.verdictColumn);
  const verdicts = verdict < 0 ? [] : [...new Set(rows.map((row) => cell(row, verdict)))];
  choice.append(new Option("every verdict", ""), ...verdicts.map((name) => new Option(name, name)));
  const filters = Object.assign(document.createElement("div"), { className: "filters" });
  const more = Object.assign(document.createElement("button"), { type: "button", textContent: "Show all" });
  filters.append(search, ...(verdict < 0 ? [] : [choice]), count, more);
  table.parentElement.before(filters);
  const words = (row) => [...row.querySelectorAll("td")].map((each) => each.textContent).join(" ").toLowerCase();
  let most = Number(table.dataset.atFirst ?? Infinity);

  function filter() {
    const wanted = search.value.trim().toLowerCase();
    const fitting = rows.filter((row) => (!wanted || words(row).includes(wanted)) && (!choice.value || cell(row, verdict) === choice.value));
    const shown = new Set(fitting.slice(0, most));
    for (const row of rows) row.hidden = !shown.has(row);
    more.hidden = shown.size === fitting.length;
    count.value = `${more.hidden ? "" : `The first ${shown.size} of `}${fitting.length}${fitting.length < rows.length ? ` that fit, of ${rows.length}` : " in all"}`;
  }
  filters.addEventListener("input", filter);
  more.addEventListener("click", () => { most = Infinity; filter(); });
  filter();
}
