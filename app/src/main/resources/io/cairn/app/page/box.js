// The search box, whose suggestions fit the query that has been built so far.
import { get } from './api.js';
import { el, go, number } from './dom.js';

const KINDS = {
  concept: { step: 'type', phrase: name => `type: ${name}` },
  outgoing: { step: 'out', phrase: name => `has ${name}` },
  incoming: { step: 'in', phrase: name => `is ${name} of something` },
};

/** Brings the box to life, and returns the function that sets it to a state. */
export function startBox() {
  const form = document.querySelector('#box');
  const input = document.querySelector('#q');
  const list = document.querySelector('#suggestions');
  let steps = [];
  let suggestions = [];
  let active = -1;
  let asking = new AbortController();

  function show(found) {
    asking.abort();
    suggestions = found;
    list.replaceChildren(...found.map((suggestion, i) =>
      el('li', { id: `suggestion-${i}`, role: 'option', click: () => choose(suggestion) },
        el('span', { dir: 'auto' }, KINDS[suggestion.kind]?.phrase(suggestion.label) ?? suggestion.label),
        KINDS[suggestion.kind] && el('small', {}, number(suggestion.count)))));
    list.hidden = found.length === 0;
    input.ariaExpanded = String(!list.hidden);
    activate(-1);
  }

  function activate(index) {
    active = index;
    [...list.children].forEach((item, i) => { item.ariaSelected = String(i === index); });
    input.setAttribute('aria-activedescendant', index < 0 ? '' : `suggestion-${index}`);
  }

  function choose({ kind, term }) {
    go(KINDS[kind] ? { step: [...steps, JSON.stringify([KINDS[kind].step, term])] } : { entity: term });
  }

  input.addEventListener('input', () => {
    asking.abort();
    asking = new AbortController();
    const { signal } = asking;
    setTimeout(async () => {
      // Suggestions are a courtesy: the search itself reports what is wrong.
      const reply = await get('suggest', { q: input.value.trim(), step: steps, limit: 8 }, signal)
        .catch(() => ({ suggestions: [] }));
      if (!signal.aborted) show(reply.suggestions);
    }, 100);
    if (!input.value.trim()) show([]);
  });
  input.addEventListener('keydown', event => {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (list.hidden || !(move || event.key === 'Escape')) return;
    event.preventDefault();
    const places = suggestions.length + 1;
    if (move) activate((active + 1 + move + places) % places - 1);
    else show([]);
  });
  input.addEventListener('blur', () => show([]));
  list.addEventListener('mousedown', event => event.preventDefault());
  form.addEventListener('submit', event => {
    event.preventDefault();
    if (active >= 0) choose(suggestions[active]);
    else go({ q: input.value.trim(), step: steps });
  });
  addEventListener('keydown', event => {
    if (event.key === '/' && !event.target.closest('input, textarea, [contenteditable]')) {
      event.preventDefault();
      input.focus();
      input.select();
    }
  });
  if (!location.search) input.focus();

  return state => {
    steps = state.getAll('step');
    input.value = state.has('view') ? '' : state.get('q') ?? '';
    input.placeholder = steps.length ? 'Search within these results' : 'Search names and text';
    show([]);
  };
}
