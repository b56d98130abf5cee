// The operations behind the methods of `Device` and `DeviceArray`.

import type { NativeSegments } from '../binding';
import { Algorithm } from '../algorithm';
import { allocateHost, checkHostArray, refusePlainTarget, TYPES } from '../arrays';
import * as kind from '../kinds';
import type { Shape } from '../operands';
import type { Kind } from '../slots';
import type { Device } from './device';
import { PreparedSegments } from './prepared-segments';
import { Resource } from './resource';

/** The receiver of a method of `Device`, or the device of an operation that names it. */
export const device: Kind<Device> = {
  read(value, _, operands) {
    operands.bind('the device', (value as Device).context);
    return value as Device;
  },
};

/** The receiver of a method of `DeviceArray`. */
function deviceArray(role: 'input' | 'output'): Kind<Shape> {
  return {
    native: { type: 'NamedArray', reader: 'deviceArray' },
    name: 'the array',
    read: (value, slot, operands) => operands[role](slot, value),
  };
}

export const ALLOC = new Algorithm('alloc', {
  parameters: { device, type: kind.choice(TYPES), length: kind.integer() },
  extras: { array: kind.newResult },
  runsWhereItIs: true,
  prepare: ({ device, type, array }) => array.later({ device }, type),
});

export const UPLOAD = new Algorithm('upload', {
  parameters: { device, source: kind.named('array', kind.hostArray()) },
  extras: { array: kind.newResult },
  runsWhereItIs: true,
  prepare: ({ device, source, array }) => array.later({ device }, source.type),
});

export const WRITE = new Algorithm('write', {
  parameters: {
    target: deviceArray('output'),
    source: kind.deferred(kind.hostArray()),
    offset: kind.withDefault(kind.integer(), 0),
  },
  runsWhereItIs: true,
  prepare({ target, source }) {
    source.set(checkHostArray(source.name, source.given, { types: [target.type] }));
    return () => undefined;
  },
});

const newArray = ({ type, length }: Shape): Kind<Shape> => ({
  read: (_, slot, operands) => operands.output(slot, allocateHost(type, length), undefined, 'create'),
});

/** `runNow` runs it too, with these two operands. */
export const DOWNLOAD = new Algorithm('download', {
  parameters: { source: deviceArray('input'), into: kind.deferred(kind.hostArray(true)) },
  runsWhereItIs: true,
  prepare({ source, into }) {
    refusePlainTarget(into.name, into.given);
    const { array } = into.given === undefined ? into.setAs(newArray(source)) : into.set(into.given);
    return () => array;
  },
});

export const PREPARE_SEGMENTS = new Algorithm('prepareSegments', {
  parameters: { device, length: kind.integer(), segments: kind.segments },
  extras: { handle: kind.reply<NativeSegments>(), count: kind.reply(), longest: kind.reply() },
  runsWhereItIs: true,
  prepare:
    ({ device, handle, count, longest }) =>
    (results) =>
      new PreparedSegments(new Resource(device.context, handle(results)), count(results), longest(results)),
});
