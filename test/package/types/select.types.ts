import { compact, type DeviceArray, type Fresh, gather, multiSplit, openDevice, scatter } from 'cakesort';
import * as promises from 'cakesort/promises';
import { expectType } from './expect-type';

const device = openDevice();
const floats = new Float32Array(4);

expectType(compact(floats)).toBe<Fresh<Float32Array>>();
expectType(compact(new Uint8ClampedArray(4), [1, 0, 0, 1])).toBe<Fresh<Uint8Array>>();
expectType(gather(device.upload(floats), new BigInt64Array(1))).toBe<DeviceArray<'f32'>>();
expectType(promises.gather(floats, [0], { signal: AbortSignal.abort() })).toBe<Promise<Fresh<Float32Array>>>();
// @ts-expect-error: flags are integers
compact(floats, floats);
// @ts-expect-error: so are indices
gather(floats, floats);

const compacting = device.plan({ algorithm: 'compact', type: 'f32', maxLength: 4 });
expectType(compacting.run(floats)).toBe<Fresh<Float32Array>>();
expectType(compacting.run(device.upload(floats), undefined, { out: device.alloc('f32', 4) })).toBe<
  DeviceArray<'f32'>
>();
// @ts-expect-error: the wrong array type
compacting.run(new Int32Array(4));
// @ts-expect-error: the wrong type of out
compacting.run(floats, [1, 1, 1, 1], { out: new Int32Array(4) });

const gathering = device.plan({ algorithm: 'gather', type: 'f32', maxLength: 4 });
expectType(gathering.runAsync(floats, [0])).toBe<Promise<Fresh<Float32Array>>>();
// @ts-expect-error: no indices
gathering.run(floats);

expectType(gather(floats, [-1], { fill: NaN })).toBe<Fresh<Float32Array>>();
expectType(gathering.run(floats, [-1], { fill: 0 })).toBe<Fresh<Float32Array>>();
// @ts-expect-error: a fill is a number or a bigint
gather(floats, [-1], { fill: null });

expectType(scatter(floats, [3, 2, 1, 0])).toBe<Fresh<Float32Array>>();
expectType(promises.scatter(device.upload(floats), new Int8Array(4))).toBe<Promise<DeviceArray<'f32'>>>();
// @ts-expect-error: a scatter takes no mask
scatter(floats, [true, false, true, true]);

const scattering = device.plan({ algorithm: 'scatter', type: 'f32', maxLength: 4 });
expectType(scattering.run(floats, [3, 2, 1, 0])).toBe<Fresh<Float32Array>>();
// @ts-expect-error: the wrong type of out
scattering.run(floats, [3, 2, 1, 0], { out: new Int32Array(4) });

const keys = new Uint32Array(4);

expectType(multiSplit(keys, 2)).toBe<Fresh<Uint32Array>>();
expectType(multiSplit(keys, 2, { mapper: (key) => key % 2, values: [new Int8Array(4)] })).toBe<Fresh<Uint32Array>>();
expectType(multiSplit(device.upload(keys), 2, { mapper: [0, 1, 1, 0] })).toBe<DeviceArray<'u32'>>();
expectType(promises.multiSplit(keys, 2, { mapper: 'msb', signal: AbortSignal.abort() })).toBe<
  Promise<Fresh<Uint32Array>>
>();
// @ts-expect-error: keys are u32
multiSplit(new Int32Array(4), 2);
// @ts-expect-error: buckets are integers
multiSplit(keys, 2, { mapper: new Float32Array(4) });
// @ts-expect-error: a split has no direction
multiSplit(keys, 2, { descending: true });
// @ts-expect-error: a split has no NaNs to place
multiSplit(keys, 2, { nan: 'last' });

const open = device.plan({ algorithm: 'multiSplit', type: 'u32', maxLength: 4, valueTypes: ['f32'] });
expectType(open.run(keys, 2, { mapper: (key) => key % 2, values: new Float32Array(4) })).toBe<Fresh<Uint32Array>>();
// @ts-expect-error: no values
open.run(keys, 2);

const settled = device.plan({ algorithm: 'multiSplit', type: 'u32', maxLength: 4, mapper: 'lsb' });
expectType(settled.runAsync(device.upload(keys), 2)).toBe<Promise<DeviceArray<'u32'>>>();
// @ts-expect-error: another mapper
settled.run(keys, 2, { mapper: 'msb' });
// @ts-expect-error: keys are u32
device.plan({ algorithm: 'multiSplit', type: 'f32', maxLength: 4 });
