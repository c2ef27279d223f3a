// How some things are connected: each answer is a small tree, drawn as a graph.
import { get } from './api.js';
import { el, go, href, number, problem, svg } from './dom.js';

const MOST_FIELDS = 5;
const BOX = { width: 168, height: 34, gap: 104, characters: 22 };

export async function connectView(state, signal) {
  const names = state.getAll('q');
  const field = value => el('input', { name: 'q', value, 'aria-label': 'A name or some words', placeholder: 'A name or some words' });
  const fields = el('div', { class: 'fields' }, [...names, '', ''].slice(0, Math.max(2, names.length)).map(field));
  const add = el('button', {
    type: 'button',
    click: () => {
      fields.append(field(''));
      fields.lastChild.focus();
      add.hidden = fields.children.length >= MOST_FIELDS;
    },
  }, 'Add another');
  const form = el('form', {
    class: 'bar',
    submit: event => {
      event.preventDefault();
      go({ view: 'connect', q: new FormData(form).getAll('q').map(name => name.trim()) });
    },
  }, fields, el('button', { class: 'primary' }, 'Connect'), add);
  // Inferred links would only give the stated ones more general names.
  const answers = names.length < 2 ? el('p', {}, 'Name two things or more, to see the shortest ways between them.')
    : await get('connect', { q: names, limit: 5, inference: 'none' }, signal).then(show, problem);
  return {
    title: 'Connect',
    content: el('article', {}, el('h1', {}, 'How are they connected?'), form, answers),
    mounted: () => [...fields.children].find(input => !input.value)?.focus(),
  };
}

function show({ answers, unmatched }) {
  if (unmatched.length) return el('p', {}, `Nothing matches “${unmatched.join('” or “')}”.`);
  if (!answers.length) return el('p', {}, 'No short connection was found.');
  return el('ol', { class: 'answers' }, answers.map((answer, i) => el('li', {},
    el('h2', {}, `Connection ${number(i + 1)}`), el('div', { class: 'scroll' }, drawing(answer)))));
}

/** Gives each node a depth and a lane, by a walk from a node that matched. */
function layOut({ nodes, edges }) {
  const places = new Map();
  let lanes = 0;
  function visit(term, depth) {
    const place = { depth, lane: lanes };
    places.set(term, place);
    for (const edge of edges) {
      const next = edge.from === term ? edge.to : edge.to === term ? edge.from : term;
      if (!places.has(next)) visit(next, depth + 1);
    }
    lanes = Math.max(lanes, place.lane + 1);
  }
  const degree = ({ term }) => edges.filter(edge => edge.from === term || edge.to === term).length;
  for (const node of nodes.toSorted((a, b) => degree(a) - degree(b))) {
    if (!places.has(node.term)) visit(node.term, 0);
  }
  return places;
}

function drawing(answer) {
  const places = layOut(answer);
  const deepest = Math.max(...[...places.values()].map(place => place.depth));
  const across = deepest * (BOX.width + BOX.gap) + BOX.width < Math.min(innerWidth, 1120) * 1.125;
  const centre = term => {
    const { depth, lane } = places.get(term);
    return across ? [BOX.width / 2 + 2 + depth * (BOX.width + BOX.gap), BOX.height / 2 + 10 + lane * 70]
      : [BOX.width / 2 + 2 + lane * (BOX.width + 16), BOX.height / 2 + 2 + depth * 84];
  };
  const centres = answer.nodes.map(node => centre(node.term));
  const width = Math.max(...centres.map(([x]) => x)) + BOX.width / 2 + 2;
  const height = Math.max(...centres.map(([, y]) => y)) + BOX.height / 2 + 2;
  const short = (text, most) => [...text].length > most ? `${[...text].slice(0, most - 1).join('')}…` : text;

  function arrow({ from, to, label }) {
    const [[ax, ay], [bx, by]] = [centre(from), centre(to)];
    const [dx, dy] = across ? [Math.sign(bx - ax) * BOX.width / 2, 0] : [0, Math.sign(by - ay) * BOX.height / 2];
    const [x1, y1, x2, y2] = [ax + dx, ay + dy, bx - dx, by - dy];
    const angle = Math.atan2(y2 - y1, x2 - x1) * 180 / Math.PI;
    return svg('g', { class: 'edge' }, svg('title', {}, label),
      svg('line', { x1, y1, x2, y2 }),
      svg('path', { d: 'M0 0L-8 -4V4Z', transform: `translate(${x2} ${y2}) rotate(${angle})` }),
      svg('text', { x: (x1 + x2) / 2, y: (y1 + y2) / 2 - (across ? 10 : 0) }, short(label, across ? 14 : 22)));
  }

  function box({ term, label, matched }) {
    const [x, y] = centre(term);
    return svg('a', { class: matched ? 'node matched' : 'node', href: !term.startsWith('"') && href({ entity: term }) },
      svg('title', {}, label),
      svg('rect', { x: x - BOX.width / 2, y: y - BOX.height / 2, width: BOX.width, height: BOX.height, rx: 8 }),
      svg('text', { x, y }, short(label, BOX.characters)));
  }

  return svg('svg', { viewBox: `0 0 ${width} ${height}`, width, role: 'group' },
    answer.edges.map(arrow), answer.nodes.map(box));
}
