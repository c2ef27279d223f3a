// Builds the page's elements. Data only ever becomes a text node or a parameter of a link to this
// page, so it cannot be markup or a script.

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter(child => child || child === 0));
  return element;
}

export const el = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** Returns a query string. An array repeats its parameter; what is empty is left out. */
export function href(parameters) {
  const pairs = Object.entries(parameters).flatMap(([name, values]) =>
    [values].flat().filter(value => value).map(value => [name, value]));
  return `?${new URLSearchParams(pairs)}`;
}

export const link = (parameters, attributes, ...children) =>
  el('a', { href: href(parameters), ...attributes }, children);

export function go(parameters) {
  history.pushState(null, '', href(parameters));
  dispatchEvent(new Event('moved'));
}

export const number = value => value.toLocaleString('en');

export const plural = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

/** An ontology gives one relation many more names; those that the data uses come first. */
export const statedFirst = items => items.toSorted((a, b) => a.inferred - b.inferred);

export const problem = error => el('p', { class: 'problem', role: 'alert' }, error.message);

/** Shows a term of the API: a literal as its text, and all else as a link to its page. */
export function term({ term, label }) {
  if (!term.startsWith('"')) return link({ entity: term }, { title: term }, label || term);
  const suffix = term.slice(term.lastIndexOf('"') + 1);
  const note = suffix.startsWith('@') ? suffix.slice(1) : suffix.split(/[#/]/).pop();
  return el('span', {}, el('span', { dir: 'auto' }, label), note && el('small', {}, ` ${note}`));
}

/** Returns an element that holds a secondary part, closed at first on a narrow screen. */
export const fold = (title, attributes, ...children) =>
  el('details', { open: matchMedia('(min-width: 760px)').matches, ...attributes },
    el('summary', {}, title), children);
