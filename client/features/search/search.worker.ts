import { startEngine, type SearchRequest } from './engine.ts';

const ask = startEngine((answer) => postMessage(answer));
addEventListener('message', (event: MessageEvent<SearchRequest>) => ask(event.data));
// A rejection is reported as uncaught, so that the page hears of it and takes over the search.
addEventListener('unhandledrejection', (event) => reportError(event.reason));
