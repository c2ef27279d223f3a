// The URL is the whole state: each change of it draws one view anew.
import { startBox } from './box.js';
import { connectView } from './connect.js';
import { problem } from './dom.js';
import { entityView } from './entity.js';
import { searchView } from './search.js';
import { sparqlView } from './sparql.js';
import { statusView } from './status.js';

const VIEWS = new Map([['connect', connectView], ['sparql', sparqlView], ['status', statusView]]);
const main = document.querySelector('main');
const resetBox = startBox();
let drawing = new AbortController();

async function draw(event) {
  drawing.abort();
  drawing = new AbortController();
  const { signal } = drawing;
  const state = new URLSearchParams(location.search);
  const view = state.has('entity') ? entityView : VIEWS.get(state.get('view')) ?? searchView;
  resetBox(state);
  for (const tab of document.querySelectorAll('header nav a')) {
    tab.ariaCurrent = tab.search === `?view=${state.get('view')}` ? 'page' : null;
  }
  main.ariaBusy = 'true';
  const shown = await view(state, signal).catch(error => ({ content: problem(error) }));
  if (signal.aborted) return;
  document.title = shown.title ? `${shown.title} – Cairn` : 'Cairn';
  main.replaceChildren(shown.content);
  main.ariaBusy = 'false';
  if (event?.type === 'moved') {
    scrollTo(0, 0);
    main.focus({ preventScroll: true });
  }
  shown.mounted?.();
}

addEventListener('click', event => {
  const target = event.target.closest('a')?.getAttribute('href');
  if (target?.startsWith('?') && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
    event.preventDefault();
    history.pushState(null, '', target);
    dispatchEvent(new Event('moved'));
  }
});
addEventListener('moved', draw);
addEventListener('popstate', draw);
draw();
