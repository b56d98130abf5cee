// The type of the addon (native/addon). It checks all that it is given, and throws plain Errors that have a `code`.

declare const kind: unique symbol;

export interface NativeHandle<Kind extends string = string> {
  readonly [kind]: Kind;
}
export type NativeDevice = NativeHandle<'device'>;
export type NativeArray = NativeHandle<'array'>;
export type NativeSegments = NativeHandle<'segments'>;
/** What a family keeps on a device, such as the contents of a hash table. It never changes. */
export type NativeStructure = NativeHandle<'structure'>;
export type NativePlan = NativeHandle<'plan'>;
export type NativeJob = NativeHandle<'job'>;

export type NativeView = readonly [array: NativeArray, begin: number, end: number];
/** Stands for an array in the rehearsal of a plan. */
export type NativePlaceholder = readonly [type: number, begin: 0, length: number];
export type Operand =
  undefined | number | NodeJS.TypedArray | NativeView | NativePlaceholder | NativeSegments | NativeStructure;
/** A result that is fetched is replaced by its typed array. */
export type Results = undefined | (undefined | number | NativeHandle | NodeJS.TypedArray)[];

export interface NativeStats {
  launches: number;
  allocations: number;
  liveBytes: number;
  bytesUploaded: number;
  bytesDownloaded: number;
}

export type GpuBackend = 'opencl' | 'cuda';

export interface NativeGpuInfo {
  name: string;
  isGpu: boolean;
  memoryBytes: number;
  supportsFloat64: boolean;
  driver: string;
}

/** The fields of native/bench/cakesort_box.h. */
export interface NativeBoxInfo {
  name: string;
  version?: string;
  backend: string;
  isStable: boolean;
  isThreaded: boolean;
  obeysSimd: boolean;
}
export type NativeBoxCall = readonly [
  library: string,
  index: number,
  settings: { operation: string; threads: number; simd: string; deviceName: string },
  arrays: readonly [keys: Operand, values: Operand, flags: Operand, offsets: Operand, out: Operand, queries: Operand],
];

export interface Binding {
  /** The number of each operation, by name. Its description says where its operands and results stand. */
  readonly operations: Readonly<Record<string, number>>;

  /** Null if the call was cut short, because this thread is a worker that is being terminated. */
  run(device: NativeDevice, operation: number, operands: readonly Operand[], plan?: NativePlan): Results | null;
  /** As `run`, but gives null and changes nothing unless the call is as small as `runIfTiny` wants. */
  tryTiny(
    device: NativeDevice,
    operation: number,
    operands: readonly Operand[],
    plan: NativePlan | undefined,
    isRepeatable: boolean,
  ): Results | null;

  // The steps of a promised call, in their order. `load`, `fetch` and `store` move one slice each time.

  /** Takes memory for copies of the host arrays. `written` is as in `Operands`, and the results `fetched` come to the host. */
  createJob(
    device: NativeDevice,
    operation: number,
    operands: readonly Operand[],
    plan: NativePlan | undefined,
    written: readonly number[],
    fetched: readonly number[] | undefined,
  ): NativeJob;
  /** Returns whether the copies are filled. */
  load(job: NativeJob, operands: readonly Operand[]): boolean;
  /** Returns whether the job was so small that it has run here and now. If not, start it. */
  runIfTiny(job: NativeJob, isRepeatable: boolean): boolean;
  /** Runs it on another thread, once the `earlier` jobs have run, and fewer than `concurrency` are running on its device. */
  start(
    job: NativeJob,
    earlier: readonly NativeJob[],
    concurrency: number,
    isAbortable: boolean,
    onRun: () => void,
  ): void;
  cancel(job: NativeJob): void;
  wait(job: NativeJob): void;
  /** Throws what the job met. */
  results(device: NativeDevice, job: NativeJob): Results;
  /** Copies a fetched result from element `begin` on, and returns where it stopped. */
  fetch(result: NativeArray, target: readonly [NodeJS.TypedArray], begin: number): number;
  /** Returns whether the copies are written back. */
  store(job: NativeJob, operands: readonly Operand[]): boolean;
  /** As `dispose`, but leaves slow releases to another thread. */
  discard(handle: NativeHandle): void;

  /** A run with the result is a rehearsal, which only measures scratch memory and loads kernels. */
  beginPlan(device: NativeDevice, maxSegments: number): NativePlan;
  /** A new plan, with the memory that the rehearsals needed. */
  finishPlan(device: NativeDevice, rehearsed: NativePlan): NativePlan;
  /** For new arrays that are about to be filled. */
  preferHugePages(arrays: readonly NodeJS.TypedArray[]): void;
  /** Disposing of a device disposes of all that it made. Running jobs keep what they use. */
  dispose(handle: NativeHandle): void;

  /** Those that this processor has, the fastest first. */
  simdLevels(): string[];
  openCpu(simdLevel: string, threads: number, memoryLimitBytes: number): NativeDevice;
  /** `absence` says why devices are missing. */
  listGpus(backend: GpuBackend): { devices: NativeGpuInfo[]; absence: string };
  /** `host` is the CPU device that checks and copies host arrays for it. */
  openGpu(
    backend: GpuBackend,
    index: number,
    host: NativeDevice,
    memoryLimitBytes: number,
    cacheFolder: string,
    isMiniature: boolean,
    maxGroupSize: number,
  ): NativeDevice;
  checkKnownAnswer(device: NativeDevice): void;
  /** Throws if the device cannot run a small kernel with barriers. */
  checkWorkGroups(device: NativeDevice): void;
  /** For the main thread, after it has changed a signal's handler, which a driver may be about to overwrite. */
  noteSignalHandlers(): void;
  /** Makes sure that no thread is in a driver when the process unloads it. */
  noteExit(): void;
  /** Lets plain calls on this thread find out that it is being terminated. */
  noteWorker(): void;
  stats(device: NativeDevice): NativeStats;
  thresholds(device: NativeDevice): Record<string, number[]>;
  setLogLevel(level: number): void;

  /** The benchmark's native boxes. They are trusted code, and get the arrays as they are. */
  listBoxes(library: string): NativeBoxInfo[];
  boxSupports(...call: NativeBoxCall): boolean;
  runBox(...call: [...NativeBoxCall, step: 'write' | 'process' | 'read']): { seconds: number; outLength: number };
  /** Keeps that many cores busy for that long. */
  wakeCores(threads: number, milliseconds: number): void;
}
