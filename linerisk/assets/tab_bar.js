// Draws a row of tabs, and tells the server which one the user chooses. The arrow keys move along the row.

const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

export default function ({ parentElement, data, setTriggerValue }) {
  const bar = (parentElement.bar ??= mount(parentElement));
  if (bar.names !== data.names.join("\n")) {
    bar.names = data.names.join("\n");
    bar.replaceChildren(...data.names.map(tab));
  }
  select(bar, data.open);
  bar.onclick = ({ target }) => {
    if (target.role !== "tab") return;
    select(bar, target.textContent);
    setTriggerValue("chosen", target.textContent);
  };
}

function mount(parent) {
  const bar = Object.assign(document.createElement("div"), { className: "lr-tabs", role: "tablist" });
  bar.onkeydown = ({ key, target }) => {
    if (!(key in STEPS)) return;
    const tabs = [...bar.children];
    tabs.at((tabs.indexOf(target) + STEPS[key]) % tabs.length).focus();
  };
  return parent.appendChild(bar);
}

function tab(name) {
  return Object.assign(document.createElement("button"), { type: "button", role: "tab", textContent: name });
}

function select(bar, name) {
  for (const button of bar.children) {
    const isOpen = button.textContent === name;
    button.ariaSelected = String(isOpen);
    button.tabIndex = isOpen ? 0 : -1;
  }
}
