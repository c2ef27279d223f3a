// The counts beside the hits. Each is a link to the query with one more step.
import { get } from './api.js';
import { el, fold, link, number, problem, statedFirst } from './dom.js';

const SHOWN = 6;

export function facets(query, { total, facets: counts }, signal) {
  const narrowed = (...step) => ({ ...query, step: [...new Set([...query.step, JSON.stringify(step)])] });
  // The words in the box describe the results so far, so they stay behind as a step.
  const moved = (...step) => ({
    step: [...query.step, query.q && JSON.stringify(['words', query.q]), JSON.stringify(step)],
  });
  const row = (parameters, { term, label, count }) => el('li', {},
    link(parameters, { title: term }, el('span', { dir: 'auto' }, label), el('small', {}, number(count))));

  function relation(facet, incoming) {
    const side = incoming ? 'in' : 'out';
    const name = incoming ? `${facet.label} of` : facet.label;
    const values = el('ul', {});
    const load = async () => {
      try {
        const found = await get('facets', { ...query, relation: facet.term, incoming }, signal);
        values.replaceChildren(
          row(narrowed(side, facet.term), { ...facet, label: 'any' }),
          ...found.values.map(value => row(narrowed(side, facet.term, value.term), value)));
      } catch (error) {
        values.replaceChildren(el('li', {}, problem(error)));
      }
    };
    const move = incoming ? `Go to what has them as ${facet.label}` : `Go to their ${facet.label}`;
    return el('li', { class: 'relation' },
      el('details', { toggle: () => values.children.length || load() },
        el('summary', { title: facet.term }, el('span', { dir: 'auto' }, name), el('small', {}, number(facet.count))),
        values),
      link(moved(incoming ? 'subjects' : 'objects', facet.term),
        { class: 'move', title: move, 'aria-label': move }, '→'));
  }

  // A type with the count of one before it is most often another name for that one, and a type that
  // all results have narrows nothing.
  const stated = statedFirst(counts.concepts);
  const rank = type => type.count === total ? 2 : Number(stated.find(({ count }) => count === type.count) !== type);
  const types = stated.toSorted((a, b) => rank(a) - rank(b));
  return el('aside', {}, fold('Narrow or move on', { class: 'facets' },
    group('Types', types.map(facet => row(narrowed('type', facet.term), facet))),
    group('They have', statedFirst(counts.outgoing).map(facet => relation(facet, false))),
    group('They are', statedFirst(counts.incoming).map(facet => relation(facet, true))),
    group('Graphs', counts.graphs.map(facet => row(narrowed('graph', facet.term), facet)))));
}

function group(title, rows) {
  const list = el('ul', {}, rows.slice(0, SHOWN));
  const more = el('button', {
    class: 'more',
    click: () => {
      list.append(...rows.slice(SHOWN));
      rows[SHOWN].querySelector('summary, a').focus();
      more.remove();
    },
  }, `${rows.length - SHOWN} more`);
  return rows.length > 0 && el('section', {}, el('h2', {}, title), list, rows.length > SHOWN && more);
}
