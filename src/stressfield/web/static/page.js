// Dropping files anywhere on a page that takes them.
for (const zone of document.querySelectorAll(".drop")) {
  const input = zone.querySelector("input");
  addEventListener("dragover", (event) => { event.preventDefault(); zone.classList.add("over"); });
  addEventListener("dragleave", () => zone.classList.remove("over"));
  addEventListener("drop", (event) => {
    event.preventDefault();
    zone.classList.remove("over");
    input.files = event.dataTransfer.files;
    input.form.querySelector("button").focus();
  });
}

for (const form of document.querySelectorAll("form[data-confirm]")) {
  form.addEventListener("submit", (event) => confirm(form.dataset.confirm) || event.preventDefault());
}

// Corrections are stored only by Confirm, so leaving the page before that must warn.
for (const form of document.querySelectorAll("form.proposal")) {
  form.addEventListener("submit", () => form.classList.remove("unsaved"));
  form.addEventListener("change", ({ target }) => {
    form.classList.add("unsaved");
    if (target.type !== "checkbox") return;
    // A row is skipped by its first text, so all rows with that text go together.
    for (const box of form.querySelectorAll("input[type=checkbox]")) {
      if (box.name === target.name && box.value === target.value) box.checked = target.checked;
    }
  });
}

// Many browsers hide the scroll bar, and a column that was not seen must not be confirmed.
for (const sheet of document.querySelectorAll("table.sheet")) {
  const frame = sheet.parentElement;
  new ResizeObserver(() => (document.querySelector("#more-columns").hidden = frame.scrollWidth <= frame.clientWidth)).observe(frame);
}

// Decisions and reasons outlast a look at another page, for as long as the job stays as it was shown.
for (const form of document.querySelectorAll("form.keeps")) {
  const key = (input) => `${form.elements.seen.value} ${input.name}`;
  for (const input of form.querySelectorAll("select, input:not([type=hidden])")) {
    input.value = sessionStorage.getItem(key(input)) ?? input.value;
    input.addEventListener("input", () => sessionStorage.setItem(key(input), input.value));
  }
}

// At the jack. Entries go one after the other, so that a correction cannot overtake what it corrects.
let sending = Promise.resolve();
const rowOf = (form) => form.closest("tbody, .about");
const typedIn = (form) => [...form.elements].filter((input) => input.type === "text");

function save(form) {
  const [row, section] = [rowOf(form), form.closest("section")];
  row.classList.add("unsaved");
  sending = sending.then(async () => {
    const body = new URLSearchParams(new FormData(form));
    const sent = body.toString();
    body.set("jack", section.querySelector(".jack")?.value ?? "");
    body.set("seen", form.dataset.seen);
    let answer;
    try {
      const response = await fetch(form.action, { method: "POST", body });
      const page = response.ok ? null : new DOMParser().parseFromString(await response.text(), "text/html");
      answer = page ? { problem: page.querySelector("[role=alert]").textContent } : await response.json();
    } catch {
      answer = { problem: "stressfield does not answer. Leave this page open, start it again, open its new address in another tab, and press Save here." };
    }
    const says = row.querySelector("[data-shows=says]");
    if (answer.problem) return void (says.textContent = `NOT SAVED. ${answer.problem}`);
    form.dataset.seen = answer.seen;
    row.classList.toggle("unsaved", new URLSearchParams(new FormData(form)).toString() !== sent);
    if (!row.matches("tbody")) return void (says.textContent = "Saved.");
    for (const end of document.querySelectorAll("section.end")) {
      end.querySelectorAll("tbody").forEach((each, number) => {
        if (each.classList.contains("unsaved")) return;
        const step = answer.ends[end.dataset.end][number];
        each.className = step.style;
        for (const cell of each.querySelectorAll("[data-shows]")) cell.textContent = step[cell.dataset.shows];
      });
    }
  });
}

const entries = [...document.querySelectorAll("form.entry")];
const boxes = entries.flatMap(typedIn).filter((input) => !input.matches(".seldom"));
for (const form of entries) {
  form.addEventListener("submit", (event) => { event.preventDefault(); save(form); });
  for (const input of typedIn(form)) {
    input.addEventListener("input", () => rowOf(form).classList.add("unsaved"));
    input.addEventListener("change", () => save(form));
    input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      const next = boxes.find((box) => input.compareDocumentPosition(box) & Node.DOCUMENT_POSITION_FOLLOWING);
      next ? next.focus() : input.blur();
    });
  }
}
addEventListener("beforeunload", (event) => document.querySelector(".unsaved") && event.preventDefault());

for (const choice of document.querySelectorAll("select.jack")) {
  const section = choice.closest("section");
  const showTargets = () => {
    for (const target of section.querySelectorAll("[data-jack]")) target.hidden = choice.value && target.dataset.jack !== choice.value;
  };
  showTargets();
  choice.addEventListener("change", () => {
    showTargets();
    [...section.querySelectorAll("form.entry")].filter((form) => typedIn(form).some((input) => input.value)).forEach(save);
  });
}
