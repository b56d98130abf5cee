import { type AnyData, type DeviceArray, type Fresh, merge, openDevice, searchSorted } from 'cakesort';
import * as promises from 'cakesort/promises';
import { expectType } from './expect-type';

const device = openDevice();
const floats = new Float32Array(4);

expectType(searchSorted(floats, floats, { side: 'right' })).toBe<Fresh<Uint32Array>>();
expectType(searchSorted(device.upload(floats), floats)).toBe<DeviceArray<'u32'>>();
expectType(promises.searchSorted(floats, floats, { querySegments: [0, 4] })).toBe<Promise<Fresh<Uint32Array>>>();
// @ts-expect-error: the queries have the type of the keys
searchSorted(floats, new Int32Array(4));

expectType(merge(floats, floats).keys).toBe<Fresh<Float32Array>>();
expectType(merge(device.upload(floats), floats).order).toBe<DeviceArray<'u32'>>();
// @ts-expect-error: both arrays have one type
merge(floats, new Int32Array(4));

export const inGenericCode = <K extends AnyData>(a: K, b: K) => [searchSorted(a, b), merge(a, b)];

const searching = device.plan({ algorithm: 'searchSorted', type: 'f32', maxLength: 4, side: 'right' });
expectType(searching.run(floats, floats, { segments: [0, 4] })).toBe<Fresh<Uint32Array>>();
// @ts-expect-error: another side
searching.run(floats, floats, { side: 'left' });

const merging = device.plan({ algorithm: 'merge', type: 'f32', maxLength: 4 });
expectType(merging.run(device.upload(floats), floats).keys).toBe<DeviceArray<'f32'>>();
// @ts-expect-error: no second array
merging.run(floats);
