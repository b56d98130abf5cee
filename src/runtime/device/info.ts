import type { DeviceName } from '../types';

/** What a device is. */
export interface DeviceInfo {
  /** The name that opens just this device. */
  readonly id: DeviceName;
  readonly backend: 'cpu' | 'opencl' | 'cuda';
  /** As the maker calls it. */
  readonly name: string;
  readonly isGpu: boolean;
  readonly memoryBytes: number;
  /** Whether it can compute in `f64`. Every device can sort and move `f64`. */
  readonly supportsFloat64: boolean;
  /** The name and version of the driver of an OpenCL or CUDA device. */
  readonly driver?: string;
  /** The instruction set that the CPU uses, such as `'avx512'`, `'avx2'` or `'portable'`. */
  readonly simd?: string;
  /** The most threads that a call on the CPU uses. */
  readonly threads?: number;
}

/** The counts of a device since it was opened, apart from `liveBytes`. */
export interface DeviceStats {
  /** Kernel launches; none on the CPU. */
  launches: number;
  /** Blocks of device memory, scratch memory included. */
  allocations: number;
  /** Device memory that is in use now. */
  liveBytes: number;
  bytesUploaded: number;
  bytesDownloaded: number;
}

export interface DeviceOptions {
  /** The most CPU threads that a call uses. Default: `$CAKESORT_THREADS`, else all that the process may use. */
  threads?: number;
  /** Calls that would need more device memory than this are refused. Default: all that the device has. */
  memoryLimitBytes?: number;
  /**
   * How many promised calls may run at once, up to 1,024. With 1, the default, calls run in the order made. With more,
   * only calls that share a buffer or a handle keep their order.
   */
  concurrency?: number;
}
