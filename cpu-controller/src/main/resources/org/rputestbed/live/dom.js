// Names and messages are users' text, so nothing here or elsewhere parses a string as markup.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function find(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) {
    throw new Error(`the page has no ${selector}`);
  }
  return found;
}

/**
 * Leaves an equal text alone, so that a selection survives and nothing is painted again.
 * @param {string | Element} target
 * @param {string} text
 */
export function say(target, text) {
  const element = typeof target === 'string' ? find(target, Element) : target;
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * @param {string} tag
 * @param {...(string | Node)} children
 */
export function html(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
export function addSvg(parent, tag, attributes = {}) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  return parent.appendChild(element);
}

/**
 * Gives a menu these choices, and keeps what was chosen if it is among them.
 * @param {HTMLSelectElement} menu
 * @param {[value: string, label: string][]} choices
 * @param {string} usual
 */
export function offer(menu, choices, usual) {
  if ([...menu.options].map(option => option.value).join() !== choices.map(([value]) => value).join()) {
    const chosen = choices.some(([value]) => value === menu.value) ? menu.value : usual;
    menu.replaceChildren(...choices.map(([value, label]) => new Option(label, value)));
    menu.value = chosen;
  }
}

/** @param {string} name of a variable in live.css */
export function theme(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

/** The page's unit of size, in pixels. */
export function rem() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/** Colours for users and curves. The golden angle keeps neighbours apart, however many there are. */
export function palette() {
  const lightness = theme('series-lightness');
  return (/** @type {number} */ index) => `hsl(${(200 + 137.5 * index) % 360} 78% ${lightness})`;
}
