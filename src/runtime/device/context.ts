import type { NativeDevice, NativeHandle } from '../binding';
import { fail } from '../errors';
import { native } from '../native';
import type { DeviceInfo, DeviceOptions } from './info';
import { Queue } from './queue';
import type { Request } from './request';

const contexts = new WeakMap<object, Context>();

/** An open device as the rest of the package sees it; `Device` is its public face. */
export class Context {
  readonly #handle: NativeDevice;
  readonly #queue: Queue;
  #isDisposed = false;

  constructor(
    handle: NativeDevice,
    readonly info: DeviceInfo,
    options: DeviceOptions,
  ) {
    Object.freeze(info);
    this.#handle = handle;
    this.#queue = new Queue(handle, options);
  }

  /** Undefined for anything but a `Device`. */
  static of(device: unknown): Context | undefined {
    return contexts.get(device as object);
  }

  /** Notes its public face, so that `of` knows it. */
  belongTo(device: object): void {
    contexts.set(device, this);
  }

  get isDisposed(): boolean {
    return this.#isDisposed;
  }

  handle(): NativeDevice {
    if (this.#isDisposed) fail('INVALID_HANDLE', `the device '${this.info.id}' has been disposed.`);
    return this.#handle;
  }

  /** Whether this device is one that `name` may stand for. */
  answersTo(name: string): boolean {
    const { id, backend, isGpu } = this.info;
    return name === id || name === backend || name === 'auto' || (name === 'gpu' && isGpu);
  }

  run(request: Request): unknown {
    this.handle();
    return this.#queue.run(request);
  }

  runAsync(request: Request, signal: AbortSignal | undefined): Promise<unknown> {
    this.handle();
    return this.#queue.runAsync(request, signal);
  }

  /** Does `action` once the calls made so far that use `handle` are over, which may be at once. */
  afterPending(handle: object, action: () => void): void {
    this.#queue.afterPending(action, handle);
  }

  /** Frees a handle once the calls that were made before, and may use it, are over. */
  release(handle: NativeHandle): void {
    let isLate = false;
    // Later, nobody is waiting for it, and it must not hold up the event loop.
    const dispose = (): void => {
      native()[isLate ? 'discard' : 'dispose'](handle);
    };
    this.#queue.afterPending(dispose, handle === this.#handle ? undefined : handle);
    isLate = true;
  }

  dispose(): void {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.release(this.#handle);
  }
}
