import { href } from './dom.js';

/** Returns the text of a reply, or throws the server's reason for refusing. */
export async function request(url, options) {
  let response;
  let text;
  try {
    response = await fetch(url, options);
    text = await response.text();
  } catch (error) {
    if (error.name === 'AbortError') throw error;
    throw new Error(response ? 'The result was cut short: it may have run out of time.'
      : 'The server does not answer.');
  }
  if (!response.ok) throw new Error(text.charAt(0).toUpperCase() + text.slice(1).trim());
  return text;
}

export async function get(path, parameters = {}, signal = undefined) {
  return JSON.parse(await request(path + href({ labels: navigator.language, ...parameters }), { signal }));
}
