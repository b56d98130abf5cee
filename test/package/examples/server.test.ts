import { openDevice } from 'cakesort';
import { decompress } from 'cakesort/text';
import { compress } from 'cakesort/text/promises';
import { once } from 'node:events';
import { request } from 'node:http';
import { serve } from '../../../examples/server';

// The real function still runs. The spy only shows the test its promise.
jest.mock('cakesort/text/promises', () => ({
  compress: jest.fn(jest.requireActual('cakesort/text/promises').compress),
}));

let device, server, url;
beforeAll(async () => {
  device = openDevice('cpu', { concurrency: 2 });
  ({ server, url } = await serve(device, 0));
});
afterAll(async () => {
  server.closeAllConnections();
  await once(server.close(), 'close');
  device.dispose();
});

const post = (path: string, body) => fetch(url + path, { method: 'POST', body });

test('the server listens on the loopback address alone', () => {
  expect(server.address().address).toBe('127.0.0.1');
});

test('/top answers with the greatest numbers and their positions', async () => {
  expect(await (await post('/top?k=2', '[3, 9.5, -4, 7]')).json()).toEqual({ keys: [9.5, 7], indices: [1, 3] });
});

test('/compress answers with the bzip2 stream of a body that comes in many chunks', async () => {
  const text = Buffer.from(Array.from({ length: 50_000 }, (_, i) => i).join());
  const stream = Buffer.from(await (await post('/compress', text)).arrayBuffer());
  expect(text.equals(decompress(stream, { device }))).toBe(true);
});

test.each([
  ['/top?k=-1', 400, 'INVALID_ARGUMENT', '[1]'],
  ['/top?k=many', 400, 'INVALID_ARGUMENT', '[1]'],
  ['/top', 400, 'BAD_BODY', '[1,'],
  ['/top', 400, 'BAD_BODY', '[1, "2"]'],
  ['/top', 413, 'TOO_LARGE', ' '.repeat(2 ** 16 + 1)],
  ['/other', 404, 'NOT_FOUND', ''],
])('%s answers bad input with %i and %s', async (path, status, code, body) => {
  const response = await post(path, body);
  expect([response.status, (await response.json()).code]).toEqual([status, code]);
});

test('a body of unknown length is refused', async () => {
  const client = request(`${url}/top`, { method: 'POST', headers: { 'transfer-encoding': 'chunked' } }).end('[1]');
  const [response] = await once(client, 'response');
  expect(response.resume().statusCode).toBe(411);
});

test('a client that goes away aborts its call, and the next one is served', async () => {
  const real = jest.requireActual('cakesort/text/promises').compress;
  const client = request(`${url}/compress`, { method: 'POST' }).on('error', () => undefined);
  const call = new Promise((resolve) => {
    // The call is held until the server has seen the client go, so that it cannot finish first.
    jest.mocked(compress).mockImplementationOnce((body, options) => {
      const promise = once(options.signal, 'abort').then(() => real(body, options));
      resolve(promise);
      client.destroy();
      return promise;
    });
  });
  client.end('Call me Ishmael.');
  await expect(call).rejects.toMatchObject({ code: 'ABORT_ERR' });
  expect((await post('/top', '[1]')).status).toBe(200);
});
