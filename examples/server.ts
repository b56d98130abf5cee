// An HTTP server whose small requests do not wait for its large ones, and which stops working for a client that has gone.
//
//   npx tsx examples/server.ts [--port 8080] [--concurrency 4]
//   curl -d '[3, 9, 4, 7]' 'http://127.0.0.1:8080/top?k=2'
//   curl --data-binary @README.md http://127.0.0.1:8080/compress | bzip2 -d
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { parseArgs } from 'node:util';
import { CakesortError, type Device, openDevice } from 'cakesort';
import { topK } from 'cakesort/promises';
import { compress } from 'cakesort/text/promises';

interface Route {
  maxBytes: number;
  type: string;
  answer(
    body: Buffer,
    query: URLSearchParams,
    options: { device: Device; signal: AbortSignal },
  ): Promise<string | Uint8Array>;
}

const ROUTES: Record<string, Route> = {
  'POST /top': {
    // JSON.parse blocks the event loop, so this body must be short.
    maxBytes: 2 ** 16,
    type: 'application/json',
    async answer(body, query, options) {
      const { keys, indices } = await topK(parseNumbers(body), Number(query.get('k') ?? 3), options);
      return JSON.stringify({ keys: [...keys], indices: [...indices] });
    },
  },
  'POST /compress': {
    maxBytes: 2 ** 27,
    type: 'application/x-bzip2',
    answer: (body, _, options) => compress(body, options),
  },
};

class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

function parseNumbers(body: Buffer): Float64Array {
  try {
    const parsed: unknown = JSON.parse(body.toString());
    if (Array.isArray(parsed) && parsed.every((item) => typeof item === 'number')) return Float64Array.from(parsed);
  } catch {
    // What is not JSON gets the same answer as the wrong JSON.
  }
  throw new HttpError(400, 'BAD_BODY', 'The body must be a JSON array of numbers.');
}

/** Copies each chunk as it comes, since joining them all at the end would block the event loop. */
async function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  const length = Number(request.headers['content-length']);
  if (Number.isNaN(length)) throw new HttpError(411, 'NO_LENGTH', 'The request must have a Content-Length.');
  if (length > maxBytes) throw new HttpError(413, 'TOO_LARGE', `The body must be at most ${maxBytes} bytes.`);
  // Buffer.alloc never uses Node's pool. Calls on buffers from that pool would wait for each other.
  const body = Buffer.alloc(length);
  let filled = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) filled += chunk.copy(body, filled);
  return body;
}

function toHttpError(error: unknown): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof CakesortError) return new HttpError(400, error.code, error.message);
  console.error(error);
  return new HttpError(500, 'INTERNAL', 'The server has failed.');
}

async function respond(device: Device, request: IncomingMessage, response: ServerResponse): Promise<void> {
  // A response closes when its client goes away. It also closes once it is sent, and then nothing is left to abort.
  const controller = new AbortController();
  const { signal } = controller;
  response.once('close', () => {
    controller.abort();
  });
  try {
    const { pathname, searchParams } = new URL(`http://127.0.0.1${request.url ?? ''}`);
    const route = ROUTES[`${request.method ?? ''} ${pathname}`];
    if (!route) throw new HttpError(404, 'NOT_FOUND', `Try ${Object.keys(ROUTES).join(' or ')}.`);
    const body = await readBody(request, route.maxBytes);
    const answer = await route.answer(body, searchParams, { device, signal });
    response.setHeader('content-type', route.type).end(answer);
  } catch (error) {
    if (signal.aborted || request.errored) return;
    const { status, code, message } = toHttpError(error);
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify({ code, message }));
  }
}

/** Only this machine can reach the server. Port 0 takes any free port. */
export async function serve(device: Device, port: number): Promise<{ server: Server; url: string }> {
  const server = createServer((request, response) => void respond(device, request, response));
  await once(server.listen(port, '127.0.0.1'), 'listening');
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

async function main(): Promise<void> {
  const { values } = parseArgs({ options: { port: { type: 'string' }, concurrency: { type: 'string' } } });
  const device = openDevice('cpu', { concurrency: Number(values.concurrency ?? 4) });
  const { url } = await serve(device, Number(values.port ?? 8080));
  console.log(`Listening on ${url}`);
}

if (require.main === module) void main();
