// The devices and settings that our own boxes run on.

import { CakesortError, type Device, type DeviceName, type DeviceOptions, openDevice } from '../src/index';

/** What tells platforms apart. A box leaves out whatever makes no difference to it. */
export interface Place {
  device: string;
  simd?: string;
  threads?: number;
}

export interface Platform {
  place: Place;
  device: Device;
}

export type Side = 'cpu' | 'devices';

/** Without a side, every place fits. */
export const isOn = ({ device }: Place, side?: Side): boolean => side !== (device === 'cpu' ? 'devices' : 'cpu');

export function withVariable<T>(name: string, value: string, action: () => T): T {
  const previous = process.env[name];
  process.env[name] = value;
  try {
    return action();
  } finally {
    if (previous === undefined) Reflect.deleteProperty(process.env, name);
    else process.env[name] = previous;
  }
}

export function openCpu(simd: string, options?: DeviceOptions): Device {
  return withVariable('CAKESORT_SIMD', simd, () => openDevice('cpu', options));
}

/** The environment in which a child process's CPU is that of the place. */
export function environmentOf({ simd, threads }: Place): NodeJS.ProcessEnv {
  return { ...process.env, CAKESORT_DEVICE: 'cpu', CAKESORT_SIMD: simd, CAKESORT_THREADS: threads?.toString() };
}

function platformOf(device: Device): Platform {
  const { id, name, driver = '', simd, threads } = device.info;
  if (/oclgrind|stand-in/i.test(`${name} ${driver}`)) {
    throw new CakesortError('UNSUPPORTED', `${id} (${name}) is a simulator, whose timings would mean nothing.`);
  }
  return { place: { device: id, simd, threads }, device };
}

export interface PlatformChoice {
  devices: readonly string[];
  simd?: readonly string[];
  threads?: readonly number[];
}

export const samePlace = (a: Place, b: Place): boolean =>
  a.device === b.device && a.simd === b.simd && a.threads === b.threads;

/** Keeps the first item of each place. */
export function distinctPlaces<Item>(items: readonly Item[], placeOf: (item: Item) => Place): Item[] {
  return items.filter((item, index) => items.findIndex((other) => samePlace(placeOf(item), placeOf(other))) === index);
}

/** The CPU counts once for each instruction set and number of threads. */
export function openPlatforms({ devices, simd, threads }: PlatformChoice): Platform[] {
  const opened = devices.flatMap((name) => {
    const device = openDevice(name as DeviceName);
    if (device.info.backend !== 'cpu') return device;
    device.dispose();
    return (simd ?? [device.info.simd ?? '']).flatMap((level) =>
      (threads ?? [undefined]).map((count) => openCpu(level, { threads: count })),
    );
  });
  return distinctPlaces(opened.map(platformOf), ({ place }) => place);
}

/** Names just what tells `place` from the others. The label of the only CPU platform is empty. */
export function labelOf(place: Place, all: readonly Place[]): string {
  if (place.device !== 'cpu') return place.device;
  const varies = (field: 'simd' | 'threads'): boolean =>
    place[field] !== undefined && all.some((other) => other[field] !== undefined && other[field] !== place[field]);
  const threads = place.threads === 1 ? '1 thread' : `${place.threads ?? 0} threads`;
  return [varies('simd') && place.simd, varies('threads') && threads].filter(Boolean).join(', ');
}
