import { startEngine, type Question } from './engine.ts';

const ask = startEngine((answer) => postMessage(answer));
addEventListener('message', (event: MessageEvent<Question>) => ask(event.data));
// Uncaught, so that the page hears of it and takes over.
addEventListener('unhandledrejection', (event) => reportError(event.reason));
