// The size of the index, and how it stands towards the feeds that it follows.
import { get } from './api.js';
import { el, number, plural } from './dom.js';

export async function statusView(state, signal) {
  const { index, ontology, writable, sync } = await get('status', {}, signal);
  const feeds = Object.entries(sync);
  return {
    title: 'Status',
    content: el('article', {}, el('h1', {}, 'Status'),
      facts('Index', {
        Statements: number(index.statements),
        Individuals: number(index.individuals),
        Types: number(index.concepts),
        Relations: number(index.relations),
        'Named graphs': number(index.graphs),
        Blocks: `${number(index.blocks)}, after ${plural(index.splits, 'split')}`,
        'Size on disk': `${number(Math.ceil(index.bytes / 1e5) / 10)} MB`,
        Ontology: ontology
          ? `${plural(ontology.concepts, 'type')}, ${plural(ontology.relations, 'relation')}, ${plural(ontology.rules, 'rule')}`
          : 'none',
        Server: writable ? 'accepts writes' : 'read-only',
      }),
      feeds.map(([name, feed]) => facts(`Sync: ${name}`, {
        Applied: feed.cursor,
        Newest: feed.newest,
        'Behind by': feed.lagSeconds != null && plural(Math.round(feed.lagSeconds / 60), 'minute'),
        'Last run': time(feed.lastRun),
        'Last success': time(feed.lastSuccess),
        'Last error': feed.lastError && el('span', { class: 'problem' }, feed.lastError),
      })),
      feeds.length === 0 && [el('h2', {}, 'Sync'), el('p', {}, 'This index follows no feed.')]),
  };
}

const time = instant => instant && new Date(instant).toLocaleString();

function facts(title, values) {
  return el('section', {}, el('h2', {}, title), el('dl', { class: 'links' },
    Object.entries(values).map(([name, value]) => value && [el('dt', {}, name), el('dd', {}, value)])));
}
