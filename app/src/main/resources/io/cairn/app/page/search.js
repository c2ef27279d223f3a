// Ranked hits for a tree query, which is a list of steps and the words in the box.
import { get } from './api.js';
import { el, link, number, plural } from './dom.js';
import { facets } from './facets.js';

const PAGE = 10;

export async function searchView(state, signal) {
  const query = { q: state.get('q') ?? '', step: state.getAll('step') };
  const offset = Number(state.get('offset')) || 0;
  const empty = !query.q && !query.step.length;
  const found = await get('search',
    { ...query, offset, limit: empty ? '0' : PAGE + 1, facets: true, facetLimit: 100 }, signal);
  // Close results are not counted, so one more than a page tells whether there is a next.
  const hits = found.hits.slice(0, PAGE);
  const close = found.close.slice(0, PAGE - hits.length);
  const more = found.hits.length + found.close.length > PAGE;
  const results = empty ? welcome(found.total) : el('section', { class: 'results' },
    trail(query, found.labels),
    el('h1', { class: 'total' },
      found.total === 0 && close.length > 0 ? 'Nothing has every word' : plural(found.total, 'result')),
    // The words of an earlier step are corrected too, but are no longer in the box.
    query.q && found.didYouMean && el('p', { class: 'meant' },
      'Did you mean ', link({ ...query, q: found.didYouMean }, { dir: 'auto' }, found.didYouMean), '?'),
    found.total + close.length === 0 && el('p', {}, 'Nothing comes close. Try other words, or remove a step.'),
    hits.length > 0 && el('ol', { class: 'hits' }, hits.map(hit)),
    close.length > 0 && el('h2', { class: 'close' }, 'Close results'),
    close.length > 0 && el('ol', { class: 'hits' }, close.map(hit)),
    pager(query, offset, hits.length + close.length, more),
    el('details', { class: 'as-sparql' },
      el('summary', {}, 'This query as SPARQL'),
      el('pre', {}, found.sparql),
      link({ view: 'sparql', query: found.sparql, union: true }, {}, 'Open in the editor')));
  return {
    title: query.q,
    content: el('div', { class: 'columns' }, results, found.total > 0 && facets(query, found, signal)),
  };
}

function welcome(total) {
  const tip = (syntax, meaning) => [el('dt', {}, el('code', {}, syntax)), el('dd', {}, meaning)];
  return el('section', { class: 'results welcome' },
    el('h1', {}, total ? `Search ${plural(total, 'thing')}` : 'This index is empty'),
    el('p', {}, total
      ? 'Type some words, or start from a type or a link. Each click narrows the results; '
        + 'an arrow moves on to what they link to.'
      : 'Add data with cairn load, and it appears here.'),
    total > 0 && el('dl', {},
      tip('"new york"', 'a phrase'), tip('astro*', 'the start of a word'), tip('colour~', 'a similar spelling'),
      tip('red OR blue', 'either word'), tip('-draft', 'without a word')));
}

const isPivot = step => /^\["(objects|subjects)"/.test(step);

function describe(step, labels) {
  const [kind, first, second] = JSON.parse(step);
  const [name, value] = [labels[first], labels[second]];
  return {
    words: `“${first}”`,
    is: name,
    type: `type: ${name}`,
    graph: `in ${name}`,
    out: second ? `${name}: ${value}` : `has ${name}`,
    in: second ? `${name} of ${value}` : `is ${name} of something`,
    objects: `→ their ${name}`,
    subjects: `→ what has them as ${name}`,
  }[kind];
}

/** Shows the steps. What follows a move along a link makes no sense without it, and goes with it. */
function trail({ q, step: steps }, labels) {
  return steps.length > 0 && el('ol', { class: 'trail', 'aria-label': 'Steps of the query' },
    steps.map((step, i) => {
      const text = describe(step, labels);
      const without = isPivot(step) ? { step: steps.slice(0, i) } : { q, step: steps.toSpliced(i, 1) };
      return el('li', { class: isPivot(step) && 'pivot' },
        el('span', {}, text), link(without, { 'aria-label': `Remove ${text}` }, '×'));
    }));
}

function hit({ iri, label, snippet, highlights, why }) {
  const parts = [];
  let at = 0;
  for (const [start, end] of highlights) {
    parts.push(snippet.slice(at, start), el('mark', {}, snippet.slice(start, end)));
    at = end;
  }
  return el('li', {},
    link({ entity: iri }, { dir: 'auto' }, label || iri),
    el('div', { class: 'iri' }, iri),
    snippet && el('p', { dir: 'auto' }, parts, snippet.slice(at)),
    why && el('small', { class: 'why' }, why));
}

function pager(query, offset, shown, more) {
  return (offset > 0 || more) && el('nav', { class: 'pager', 'aria-label': 'Pages' },
    offset > 0 && link({ ...query, offset: Math.max(0, offset - PAGE) }, { rel: 'prev' }, 'Previous'),
    shown > 0 && el('span', {}, `${number(offset + 1)}–${number(offset + shown)}`),
    more && link({ ...query, offset: offset + PAGE }, { rel: 'next' }, 'Next'));
}
