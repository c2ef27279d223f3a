// One individual, with its links in and out.
import { get } from './api.js';
import { el, link, number, problem, statedFirst, term } from './dom.js';

const MORE = 100;
const LONG = 500;

function item(value) {
  const shown = el('div', { class: value.label.length > LONG && 'clamped' }, term(value));
  const unclamp = event => {
    shown.classList.remove('clamped');
    event.target.remove();
  };
  return el('li', {}, shown,
    value.label.length > LONG && el('button', { class: 'more', click: unclamp }, 'Read all'));
}

export async function entityView(state, signal) {
  const iri = state.get('entity');
  const entity = await get('entity', { iri, limit: 12 }, signal);

  function links(relation, side) {
    const list = el('ul', {}, relation.values.map(item));
    const more = el('button', {
      class: 'more',
      click: async () => {
        more.disabled = true;
        try {
          const page = await get('entity',
            { iri, relation: relation.term, offset: list.children.length, limit: MORE }, signal);
          list.append(...page[side].flatMap(found => found.values).map(item));
          more.hidden = list.children.length >= relation.count;
        } catch (error) {
          more.after(problem(error));
        }
        more.disabled = false;
      },
    }, 'Show more');
    const step = JSON.stringify([side === 'outgoing' ? 'in' : 'out', relation.term, iri]);
    const linked = relation.count > 1 && relation.values.some(value => !value.term.startsWith('"'));
    return [
      el('dt', { title: relation.term }, side === 'outgoing' ? relation.label : `${relation.label} of`,
        relation.inferred && el('small', {}, ' inferred'),
        linked && link({ step }, {}, `Explore ${number(relation.count)}`)),
      el('dd', { class: linked && 'several' }, list, relation.count > relation.values.length && more),
    ];
  }

  const section = (title, side) => entity[side].length > 0 && el('section', {},
    el('h2', {}, title), el('dl', { class: 'links' }, statedFirst(entity[side]).map(relation => links(relation, side))));

  return {
    title: entity.label,
    content: el('article', {},
      el('h1', { dir: 'auto' }, entity.label || iri),
      el('p', { class: 'iri' },
        /^https?:\/\//.test(iri) ? el('a', { href: iri, rel: 'noreferrer' }, iri) : iri),
      el('p', {}, link({ view: 'connect', q: entity.label }, {}, 'Find its connection to something else')),
      section('About it', 'outgoing'),
      section('Links to it', 'incoming')),
  };
}
