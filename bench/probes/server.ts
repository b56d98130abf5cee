// Starts examples/server.ts in another process, and is its client on 127.0.0.1.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { Agent, type IncomingMessage, request } from 'node:http';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { environmentOf, type Place } from '../platforms';

const ROOT = join(__dirname, '../../..');
const EXAMPLE = join(ROOT, 'examples/server.ts');

const SMALL_BODY = JSON.stringify(Array.from({ length: 100 }, (_, i) => (37 * i) % 101));
const PAUSE_MILLISECONDS = 5;
const MOST_CONNECTIONS = 128;
/** A larger body takes longer, and so gets more small requests beside it. */
const BYTES_PER_REQUEST = 2 ** 14;
const LEAST_REQUESTS = 10;
const MOST_REQUESTS = 1000;

export const serverAbsence = (): string | undefined =>
  existsSync(EXAMPLE) ? undefined : 'it runs an example, which only a clone of the repository has.';

/** The milliseconds of each small request. */
export interface Latencies {
  alone: number[];
  'beside large ones': number[];
}

async function load(url: string, largeBody: Uint8Array, agent: Agent): Promise<Latencies> {
  async function post(path: string, body: string | Uint8Array): Promise<number> {
    const start = performance.now();
    const sent = request(url + path, { method: 'POST', agent }).end(body);
    const [response] = (await once(sent, 'response')) as [IncomingMessage];
    await finished(response.resume());
    if (response.statusCode !== 200) throw new Error(`${path} answered ${String(response.statusCode)}.`);
    return performance.now() - start;
  }
  const count = Math.min(Math.max(Math.ceil(largeBody.length / BYTES_PER_REQUEST), LEAST_REQUESTS), MOST_REQUESTS);
  // A request does not wait for the one before it, or a stall would delay only one and hide from the percentiles.
  const smallOnes = (pause = PAUSE_MILLISECONDS): Promise<number[]> =>
    Promise.all(Array.from({ length: count }, (_, i) => sleep(i * pause).then(() => post('/top?k=3', SMALL_BODY))));

  await smallOnes(1); // This warms up the JIT compiler.
  const alone = await smallOnes();
  let isOver = false;
  async function largeOnes(): Promise<void> {
    while (!isOver) await post('/compress', largeBody);
  }
  const [beside] = await Promise.all([smallOnes().finally(() => (isOver = true)), largeOnes()]);
  return { alone, 'beside large ones': beside };
}

export async function serverLatencies(concurrency: number, largeBody: Uint8Array, place: Place): Promise<Latencies> {
  const args = ['--require', 'tsx/cjs', EXAMPLE, '--port', '0', '--concurrency', String(concurrency)];
  const env = environmentOf(place);
  const server = spawn(process.execPath, args, { cwd: ROOT, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = once(server, 'close');
  const agent = new Agent({ keepAlive: true, maxSockets: MOST_CONNECTIONS });
  try {
    for await (const line of createInterface(server.stdout)) {
      const url = /http:\/\/127\.0\.0\.1:\d+$/.exec(line)?.[0];
      if (url) return await load(url, largeBody, agent);
    }
    throw new Error('the server did not start.');
  } finally {
    agent.destroy();
    server.kill();
    await closed;
  }
}
