import type { NativeArray } from '../binding';
import { checkInteger, checkOptions } from '../checks';
import { publicly } from '../log';
import { native } from '../native';
import { makePlan } from '../plan/provider';
import type { Plan, PlanConfig } from '../plan/types';
import type { AbortOptions, DeviceName, ElementType, Handle, HostData, Segments, TypeOf } from '../types';
import type { Context } from './context';
import { cpuInfo, MAX_THREADS } from './cpu';
import { DeviceArray } from './device-array';
import { GPU_BACKENDS, listGpus } from './gpu';
import type { DeviceInfo, DeviceOptions, DeviceStats } from './info';
import { ALLOC, PREPARE_SEGMENTS, UPLOAD } from './memory';
import { openContext } from './open';
import type { PreparedSegments } from './prepared-segments';
import { Resource } from './resource';

/** A processor with its memory. By default its calls run in the order made. Disposing of it disposes of all that it made. */
export class Device implements Handle {
  readonly #context: Context;
  readonly info: DeviceInfo;

  /** @internal */
  constructor(context: Context) {
    this.#context = context;
    this.info = context.info;
    context.belongTo(this);
  }

  /** @internal */
  get context(): Context {
    return this.#context;
  }

  /** A new array of zeros. */
  alloc<T extends ElementType>(type: T, length: number): DeviceArray<T> {
    return ALLOC.run([this, type, length]);
  }

  /** A new array with a copy of `array`. */
  upload<A extends HostData>(array: A): DeviceArray<TypeOf<A>> {
    return UPLOAD.run([this, array]);
  }

  /** As `upload`, off the event loop. */
  uploadAsync<A extends HostData>(array: A, options?: AbortOptions): Promise<DeviceArray<TypeOf<A>>> {
    return UPLOAD.runAsync([this, array], options);
  }

  /** Checks and layers `segments` once, for any number of later calls on data of that `length`. */
  prepareSegments(segments: Segments, length: number): PreparedSegments {
    return PREPARE_SEGMENTS.run([this, length, segments]);
  }

  /** As `prepareSegments`, off the event loop. */
  prepareSegmentsAsync(segments: Segments, length: number, options?: AbortOptions): Promise<PreparedSegments> {
    return PREPARE_SEGMENTS.runAsync([this, length, segments], options);
  }

  /**
   * Builds the kernels and takes the scratch memory of one function, for any number of runs.
   *
   * @example
   * ```ts
   * const device = openDevice('cpu');
   * const plan = device.plan({ algorithm: 'cakeSort', type: 'i32', maxLength: 1000 });
   * const keys = plan.run(device.upload(Int32Array.of(3, 1, 2)), { size: 3 });
   * assert.deepEqual([...keys.download()], [1, 2, 3]);
   * ```
   */
  plan<const C extends PlanConfig>(config: C): Plan<C> {
    return publicly('plan', () => makePlan(this, config) as Plan<C>);
  }

  /** The counts so far. It does not wait for pending calls. */
  stats(): DeviceStats {
    return publicly('stats', () => native().stats(this.#context.handle()));
  }

  dispose(): void {
    this.#context.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  /** @internal Wraps an array that a native call has made. */
  adopt<T extends ElementType>(type: T, handle: NativeArray, length: number): DeviceArray<T> {
    return new DeviceArray(this, new Resource(this.#context, handle), type, length);
  }
}

/** The CPU, and then each OpenCL and CUDA device. A back end without a working driver is left out. */
export function listDevices(): DeviceInfo[] {
  return publicly('listDevices', () => [cpuInfo(), ...GPU_BACKENDS.flatMap((backend) => listGpus(backend).devices)]);
}

/**
 * Opens a device of your own, with its own memory, counts and order of calls. The default `name` is
 * `$CAKESORT_DEVICE`, else `'cpu'`. A device that cannot be had is an error, never a silent fallback.
 */
export function openDevice(name?: DeviceName, options?: DeviceOptions): Device {
  return publicly('openDevice', () => {
    const { threads, memoryLimitBytes, concurrency } = checkOptions(options, [
      'threads',
      'memoryLimitBytes',
      'concurrency',
    ]);
    const checked: DeviceOptions = {};
    if (threads !== undefined) checked.threads = checkInteger('options.threads', threads, 1, MAX_THREADS);
    if (memoryLimitBytes !== undefined) {
      checked.memoryLimitBytes = checkInteger('options.memoryLimitBytes', memoryLimitBytes, 0, Number.MAX_SAFE_INTEGER);
    }
    if (concurrency !== undefined)
      checked.concurrency = checkInteger('options.concurrency', concurrency, 1, MAX_THREADS);
    return new Device(openContext(name, checked));
  });
}
