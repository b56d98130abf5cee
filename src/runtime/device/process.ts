// What the drivers' guards in the addon must hear of the process.

import { isMainThread } from 'node:worker_threads';
import { native } from '../native';

let isWatching = false;

function noteIfSignal(event: string | symbol): void {
  if (typeof event === 'string' && event.startsWith('SIG')) native().noteSignalHandlers();
}

/** Call it before a driver is loaded. */
export function watchProcess(): void {
  if (isWatching) return;
  const addon = native();
  isWatching = true;
  process.once('exit', () => {
    addon.noteExit();
  });
  if (!isMainThread) return; // Workers get no signals.
  addon.noteSignalHandlers();
  // Node changes the handler in its own listeners for these events, which come first.
  const events: NodeJS.EventEmitter = process;
  events.on('newListener', noteIfSignal).on('removeListener', noteIfSignal);
}
