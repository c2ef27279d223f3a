// The SPARQL editor, which is CodeMirror, and the results of its query.
import { get, request } from './api.js';
import { el, href, number, plural, problem, term } from './dom.js';

const SHOWN = 1000;
const EXAMPLE = `# The usual prefixes need no declaration.
# ?x cairn:matches "some words" searches the text.
SELECT *
WHERE { ?subject ?property ?value }
LIMIT 20`;

export async function sparqlView(state, signal) {
  for (const file of ['lib/codemirror', 'mode/sparql/sparql', 'addon/edit/matchbrackets']) {
    await loadEditor(file);
  }
  const { prefixes } = await get('status', {}, signal);
  const holder = el('div', { class: 'editor' });
  const output = el('div', { class: 'output', 'aria-live': 'polite' });
  const union = el('input', { type: 'checkbox', checked: state.has('union') });
  let editor;
  let running = new AbortController();

  async function run(explain) {
    running.abort();
    const mine = running = new AbortController();
    const parameters = { query: editor.getValue(), union: union.checked };
    history.replaceState(null, '', href({ view: 'sparql', ...parameters }));
    output.replaceChildren(el('p', {}, 'Running… ', el('button', { click: () => mine.abort() }, 'Stop')));
    const start = performance.now();
    const shown = await request('sparql', {
      method: 'POST',
      headers: { Accept: 'application/sparql-results+json, text/turtle, application/trig' },
      body: new URLSearchParams(href({ ...parameters, explain })),
      signal: AbortSignal.any([signal, mine.signal]),
    }).then(text => results(text, parameters, prefixes, performance.now() - start))
      .catch(error => mine.signal.aborted ? el('p', {}, 'Stopped.') : problem(error));
    if (running === mine) output.replaceChildren(shown);
  }

  return {
    title: 'SPARQL',
    content: el('article', {}, el('h1', {}, 'SPARQL'), holder,
      el('div', { class: 'bar' },
        el('button', { class: 'primary', click: () => run(false), title: 'Ctrl-Enter' }, 'Run'),
        el('button', { click: () => run(true) }, 'Explain'),
        el('label', {}, union, ' All graphs')),
      output),
    mounted: () => {
      editor = window.CodeMirror(holder, {
        value: state.get('query') ?? EXAMPLE,
        mode: 'sparql',
        lineNumbers: true,
        lineWrapping: true,
        matchBrackets: true,
        viewportMargin: Infinity,
        screenReaderLabel: 'SPARQL query',
        // Tab leaves the editor, as it leaves any other field.
        extraKeys: { Tab: false, 'Shift-Tab': false, 'Ctrl-Enter': () => run(false), 'Cmd-Enter': () => run(false) },
      });
      if (state.has('query')) run(false);
    },
  };
}

const scripts = new Map();
const editorUrls = window.trustedTypes?.createPolicy('editor', { createScriptURL: url => url });

function loadEditor(file) {
  if (!scripts.has(file)) {
    scripts.set(file, new Promise((load, fail) => {
      const script = el('script', { load, error: () => fail(new Error('The editor could not be loaded.')) });
      const url = `editor/${file}.js`;
      script.src = editorUrls?.createScriptURL(url) ?? url;
      document.head.append(script);
    }));
  }
  return scripts.get(file);
}

function results(text, parameters, prefixes, millis) {
  if (!text.startsWith('{')) return el('pre', {}, text.trim() || 'No statements.');
  const { head, results: rows, boolean } = JSON.parse(text);
  if (!rows) return el('p', { class: 'total' }, boolean ? 'Yes' : 'No');
  const count = rows.bindings.length;
  return el('div', {},
    el('p', { class: 'total' }, `${plural(count, 'row')} in ${number(Math.ceil(millis))} ms`,
      count > SHOWN && `; the first ${number(SHOWN)} are shown`, ' · ',
      el('a', { href: `sparql${href({ ...parameters, format: 'csv' })}`, download: 'results.csv' }, 'Download CSV')),
    el('div', { class: 'scroll' }, el('table', {},
      el('thead', {}, el('tr', {}, head.vars.map(name => el('th', { scope: 'col' }, name)))),
      el('tbody', {}, rows.bindings.slice(0, SHOWN).map(row =>
        el('tr', {}, head.vars.map(name => el('td', {}, Object.hasOwn(row, name) && cell(row[name], prefixes)))))))));
}

function cell({ type, value, 'xml:lang': language }, prefixes) {
  if (type === 'uri') {
    const [prefix, iri] = Object.entries(prefixes).find(([, start]) => value.startsWith(start)) ?? [];
    return term({ term: value, label: iri ? `${prefix}:${value.slice(iri.length)}` : value });
  }
  if (type === 'triple') return [value.subject, value.predicate, value.object].map(part => [cell(part, prefixes), ' ']);
  return type === 'bnode' ? `_:${value}` : term({ term: language ? `""@${language}` : '""', label: value });
}
