import { type DeviceArray, type Fresh, openDevice, quantiles } from 'cakesort';
import * as promises from 'cakesort/promises';
import { expectType } from './expect-type';

const device = openDevice();
const keys = new BigInt64Array(4);

expectType(quantiles(keys, [0.5], { method: 'nearest', skipNaN: true })).toBe<Fresh<Float64Array>>();
expectType(quantiles(device.upload(keys), [0.5], { segments: { size: 2 } })).toBe<DeviceArray<'f64'>>();
expectType(promises.quantiles(keys, [0.5], { signal: AbortSignal.abort() })).toBe<Promise<Fresh<Float64Array>>>();
// @ts-expect-error: the result is f64
quantiles(keys, [0.5], { out: new Float32Array(1) });
// @ts-expect-error: levels come in an array
quantiles(keys, 0.5);

const plan = device.plan({ algorithm: 'quantiles', type: 'i64', maxLength: 4, method: 'lower' });
expectType(plan.run(keys, [0.5], { segments: { size: 2 } })).toBe<Fresh<Float64Array>>();
// @ts-expect-error: the wrong array type
plan.run(new Int32Array(4), [0.5]);
