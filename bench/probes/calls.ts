// Long calls of every family, each of which can be made in its plain form or as a promise.

import * as promised from '../../src/generated/promises';
import * as sparse from '../../src/generated/sparse';
import * as sparsePromised from '../../src/generated/sparse-promises';
import * as text from '../../src/generated/text';
import * as textPromised from '../../src/generated/text-promises';
import { hashTable } from '../../src/generated/hash';
import * as plain from '../../src/index';
import type { Device, Handle } from '../../src/index';
import { generateInput } from '../inputs';
import { poissonMatrix } from '../matrices';

export interface Call {
  /** Those that are handles belong to the call. */
  args: readonly unknown[];
  plain(): unknown;
  promised(signal?: AbortSignal): Promise<unknown>;
  /** Undoes what a call in place has done to its input. */
  reset?(): void;
}

/** A call's input takes about as many bytes as `length` words. */
export interface Setting {
  length: number;
  device: Device;
  seed: number;
}

const PLAIN = { ...sparse, ...text, ...plain };
const PROMISED = { ...sparsePromised, ...textPromised, ...promised };
type Name = keyof typeof PROMISED;

/** 100 MB then stand for 2 million strings. */
const WORDS_PER_STRING = 12.5;
/** A row of the Poisson matrix has seven entries, each of an `f64` and an index. */
const WORDS_PER_ROW = 21;
/** Compressing all of a long input would take longer than the probe, so one stream is repeated. */
const STREAMS = 64;

function calling(name: Name, { device }: Setting, ...args: unknown[]): Call {
  return {
    args,
    plain: (): unknown => Reflect.apply(PLAIN[name], undefined, [...args, { device }]),
    promised: (signal) => Reflect.apply(PROMISED[name], undefined, [...args, { device, signal }]) as Promise<unknown>,
  };
}

function inputOf({ length, seed }: Pick<Setting, 'length' | 'seed'>, shape = 'single') {
  return generateInput({ operation: 'sort', type: 'u32', length, shape, distribution: 'uniform' }, seed);
}

const keysOf = (setting: Pick<Setting, 'length' | 'seed'>): Uint32Array => inputOf(setting).keys as Uint32Array;

function masked(keys: Uint32Array, mask: number): Uint32Array {
  const words = new Uint32Array(keys.length);
  for (let i = 0; i < keys.length; i++) words[i] = (keys[i] as number) & mask;
  return words;
}

/** Random text of 16 letters. */
export const textOf = (setting: Pick<Setting, 'length' | 'seed'>): Uint8Array =>
  new Uint8Array(masked(keysOf(setting), 0x0f0f0f0f).buffer);

function inPlace(name: Name, setting: Setting, ...rest: unknown[]): Call {
  const original = keysOf(setting);
  const keys = original.slice();
  const reset = (): void => {
    keys.set(original);
  };
  return { ...calling(name, setting, keys, ...rest), reset };
}

function matrixOf({ length, device }: Setting): sparse.SparseMatrix {
  const { offsets, columns, numbers } = poissonMatrix('f64', Math.ceil(Math.cbrt(length / WORDS_PER_ROW)));
  const rows = offsets.length - 1;
  return sparse.fromCsr({ rows, cols: rows, rowOffsets: offsets, colIndices: columns, values: numbers }, { device });
}

const onKeys =
  (name: Name, ...rest: unknown[]) =>
  (setting: Setting) =>
    calling(name, setting, keysOf(setting), ...rest);
const onText = (name: Name) => (setting: Setting) => calling(name, setting, textOf(setting));

/** These are quick for their size, so that copying and converting are much of their time. */
export const QUICK_CALLS: Record<string, (setting: Setting) => Call> = {
  sort: (setting) => inPlace('sort', setting),
  'cakeSort with plain offsets': (setting) =>
    inPlace('cakeSort', setting, Array.from(inputOf(setting, 'small').offsets)),
  argsort: onKeys('argsort'),
  groupBy: (setting) => calling('groupBy', setting, masked(keysOf(setting), 0xffff)),
  scan: onKeys('scan'),
  reduce: onKeys('reduce'),
  compact: (setting) => calling('compact', setting, keysOf(setting), masked(keysOf(setting), 1)),
  random: (setting) => calling('random', setting, setting.length),
  stringSort(setting) {
    const keys = keysOf(setting).subarray(0, Math.ceil(setting.length / WORDS_PER_STRING));
    return calling(
      'stringSort',
      setting,
      Array.from(keys, (key) => key.toString(36)),
    );
  },
  upload(setting) {
    const [{ device }, keys] = [setting, keysOf(setting)];
    return {
      args: [keys],
      plain: () => device.upload(keys),
      promised: (signal) => device.uploadAsync(keys, { signal }),
    };
  },
  download(setting) {
    const array = setting.device.upload(keysOf(setting));
    return {
      args: [array],
      plain: () => array.download(),
      promised: (signal) => array.downloadAsync(undefined, { signal }),
    };
  },
};

export const CALLS: typeof QUICK_CALLS = {
  ...QUICK_CALLS,
  mergeSort: (setting) => inPlace('mergeSort', setting),
  multiSplit: onKeys('multiSplit', 256),
  retrieve(setting) {
    const keys = keysOf(setting);
    const stored = keys.subarray(0, Math.ceil(keys.length / 8));
    const table = hashTable({ capacity: stored.length, device: setting.device });
    table.insert(stored, stored);
    return {
      args: [table, keys],
      plain: () => table.retrieve(keys),
      promised: (signal) => table.retrieveAsync(keys, { signal }),
    };
  },
  suffixArray: onText('suffixArray'),
  inverseBwt: (setting) => calling('inverseBwt', setting, textOf(setting), 0),
  compress: onText('compress'),
  decompress(setting) {
    const stream = text.compress(textOf({ ...setting, length: Math.ceil(setting.length / STREAMS) }), {
      device: 'cpu',
    });
    return calling('decompress', setting, Buffer.concat(Array.from({ length: STREAMS }, () => stream)));
  },
  spgemm(setting) {
    const matrix = matrixOf(setting);
    return calling('spgemm', setting, matrix, matrix);
  },
  ilu0: (setting) => calling('ilu0', setting, matrixOf(setting)),
  tridiagonal(setting) {
    const filled = (value: number): Float64Array => new Float64Array(Math.ceil(setting.length / 8)).fill(value);
    return calling('tridiagonal', setting, { lower: filled(1), diagonal: filled(4), upper: filled(1), rhs: filled(1) });
  },
};

/** Disposes of the values that are handles. */
export function disposeOf(...values: unknown[]): void {
  for (const value of values) (value as Partial<Handle> | undefined)?.dispose?.();
}

/** The value if it is a typed array, or else those among its fields. */
export function hostArraysIn(value: unknown): ArrayBufferView[] {
  if (ArrayBuffer.isView(value)) return [value];
  return Array.isArray(value) ? [] : Object.values(value ?? {}).filter((field) => ArrayBuffer.isView(field));
}
