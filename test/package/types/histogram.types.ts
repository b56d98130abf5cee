import { type DeviceArray, type Fresh, histogram, openDevice } from 'cakesort';
import * as promises from 'cakesort/promises';
import { expectType } from './expect-type';

const device = openDevice();
const floats = new Float32Array(4);

expectType(histogram(floats, { edges: [0, 1] })).toBe<Fresh<Uint32Array>>();
expectType(promises.histogram(device.upload(floats), { count: 2, min: 0n, max: 9 })).toBe<
  Promise<DeviceArray<'u32'>>
>();
// @ts-expect-error: even bins need their bounds
histogram(floats, { count: 2 });
// @ts-expect-error: counts are u32
histogram(floats, { edges: floats }, { out: floats });

const plan = device.plan({ algorithm: 'histogram', type: 'f32', maxLength: 4, maxBins: 3 });
expectType(plan.run(floats, { edges: floats }, { segments: { size: 2 } })).toBe<Fresh<Uint32Array>>();
// @ts-expect-error: a run needs its bins
plan.run(floats);
