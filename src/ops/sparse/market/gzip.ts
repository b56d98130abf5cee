import { createGunzip, type Gunzip, gunzipSync } from 'node:zlib';
import { unwatchAbort, watchAbort } from '../../../runtime/abort';
import { allocateHost } from '../../../runtime/arrays';
import { abortError, fail } from '../../../runtime/errors';
import { typedArrayLength } from '../../../runtime/intrinsics';
import type { Deferred } from '../../../runtime/kinds';
import type { Shape } from '../../../runtime/operands';
import type { Steps } from '../../../runtime/steps';

/** Far above zlib's default, since the promise form returns to the event loop for each. */
const CHUNK_BYTES = 2 ** 18;
/** The file is copied in pieces of this size, of which each takes well under a millisecond. */
const PIECE_BYTES = 2 ** 19;
const LOST = 'ERR_CONTENTS_LOST';

/** @internal */
export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function failForLength(limit: number): never {
  fail('INSUFFICIENT_RESOURCES', `the gzip data holds more than options.maxOutputLength (${limit}) bytes.`);
}

function failToInflate(error: unknown, limit: number): never {
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (code === 'ERR_BUFFER_TOO_LARGE') failForLength(limit);
  if (code === LOST) fail('INVALID_ARGUMENT', message);
  const isDamage = code.startsWith('Z_') && code !== 'Z_MEM_ERROR';
  fail(isDamage ? 'CORRUPT_DATA' : 'INSUFFICIENT_RESOURCES', `the gzip data cannot be unpacked: ${message}.`);
}

/** @internal */
export function inflate(bytes: Uint8Array, limit: number): Uint8Array {
  try {
    return gunzipSync(bytes, { chunkSize: CHUNK_BYTES, maxOutputLength: limit });
  } catch (error) {
    failToInflate(error, limit);
  }
}

/** Writes copies, because zlib reads on another thread while the caller may transfer or shrink the buffer. */
function feed(stream: Gunzip, bytes: Uint8Array, begin = 0, length = typedArrayLength(bytes)): void {
  if (typedArrayLength(bytes) < length) {
    const error = new Error('contents was transferred or shrunk while it was being unpacked.');
    stream.destroy(Object.assign(error, { code: LOST }));
    return;
  }
  const end = Math.min(begin + PIECE_BYTES, length);
  const piece = new Uint8Array(bytes.subarray(begin, end));
  if (end === length) {
    stream.end(piece);
    return;
  }
  stream.write(piece, (error) => {
    // If zlib has left some of the piece, it has met the padding behind the data, and has ended its output.
    if (!error && !stream.destroyed && stream.bytesWritten === end) feed(stream, bytes, end, length);
  });
}

/** @internal The chunks of the text, for `joinInto`. */
export async function inflateAsync(bytes: Uint8Array, limit: number, signal?: AbortSignal): Promise<Uint8Array[]> {
  if (signal?.aborted) throw abortError(signal);
  const stream = createGunzip({ chunkSize: CHUNK_BYTES });
  const stop = (): void => void stream.destroy();
  if (signal) watchAbort(signal, stop);
  try {
    feed(stream, bytes);
    const chunks: Buffer[] = [];
    let length = 0;
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      length += chunk.length;
      if (length > limit) break;
    }
    if (length <= limit) return chunks;
  } catch (error) {
    if (signal?.aborted) throw abortError(signal);
    failToInflate(error, limit);
  } finally {
    if (signal) unwatchAbort(signal, stop);
  }
  failForLength(limit);
}

/** @internal Empties `chunks`, so that the text is not kept twice while it is parsed. */
export function* joinInto(operand: Deferred<Shape>, chunks: Uint8Array[]): Steps {
  let end = chunks.reduce((sum, { length }) => sum + length, 0);
  const text = allocateHost('u8', end);
  for (let chunk = chunks.pop(); chunk; chunk = chunks.pop()) {
    text.set(chunk, (end -= chunk.length));
    if (end > 0) yield;
  }
  operand.set(text);
}
