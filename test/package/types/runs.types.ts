import { type DeviceArray, type Fresh, openDevice, rank, segmentedReduce, unique } from 'cakesort';
import * as promises from 'cakesort/promises';
import { expectType } from './expect-type';

const device = openDevice();
const floats = new Float32Array(4);

expectType(rank(floats, { ties: 'dense', descending: true, nan: 'last' })).toBe<Fresh<Uint32Array>>();
expectType(rank(device.upload(floats), { segments: { size: 2 } })).toBe<DeviceArray<'u32'>>();
expectType(promises.rank(floats, { signal: AbortSignal.abort() })).toBe<Promise<Fresh<Uint32Array>>>();
// @ts-expect-error: ranks are integers, so there is no average
rank(floats, { ties: 'average' });

const ranking = device.plan({ algorithm: 'rank', type: 'f32', maxLength: 4, ties: 'max' });
expectType(ranking.run(floats, { segments: [0, 4] })).toBe<Fresh<Uint32Array>>();
// @ts-expect-error: the wrong array type
ranking.run(new Int32Array(4));

const found = unique(floats);
expectType(found.keys).toBe<Fresh<Float32Array>>();
expectType(found.counts).toBe<Fresh<Uint32Array>>();
segmentedReduce(found.counts, found);
expectType(unique(device.upload(floats)).keys).toBe<DeviceArray<'f32'>>();
// @ts-expect-error: the distinct keys have the type of the keys
unique(floats, { out: { keys: new Int32Array(4) } });

const counting = device.plan({ algorithm: 'unique', type: 'f32', maxLength: 4, maxSegments: 2 });
expectType(counting.run(device.upload(floats)).offsets).toBe<DeviceArray<'u32'>>();
