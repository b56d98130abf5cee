import type { NativeArray, NativeDevice, NativePlan, Results } from '../binding';
import { allocateHost } from '../arrays';
import { native, operationNumber } from '../native';
import type { Finish, Operands } from '../operands';
import { atOnce } from '../steps';
import type { Context } from './context';

/** One native call with its arguments checked. */
export interface Request {
  readonly operation: string;
  readonly context: Context;
  readonly operands: Operands;
  readonly plan?: NativePlan;
  /** Makes the public result, once the call has succeeded. */
  readonly finish: Finish;
}

/** The buffers and handles that a call uses. */
export function claimsOf({ operands, plan }: Request): object[] {
  const claims = operands.claims();
  if (plan) claims.push(plan);
  return claims;
}

/** For a call that fails after it has run, so that nobody gets them. */
export function discardHandles(results: Results): void {
  for (const result of results ?? []) {
    if (typeof result === 'object' && !ArrayBuffer.isView(result)) native().discard(result);
  }
}

/** Makes the call on this thread. Its operands must be filled, and the calls that it follows must be over. */
export function runNow(device: NativeDevice, request: Request): unknown {
  const { operation, operands, plan } = request;
  const results = native().run(device, operationNumber(operation), operands.onTurn(), plan);
  if (results === null) throw new Error('The worker is being terminated.');
  return concludeNow(device, request, results);
}

/** What follows a native call that has worked on the caller's own arrays. */
export function concludeNow(device: NativeDevice, { operands, finish }: Request, results: Results): unknown {
  try {
    if (results) {
      for (const { resultAt, type } of operands.fetches) {
        const handle = results[resultAt] as NativeArray;
        const array = allocateHost(type, results[resultAt + 1] as number);
        native().run(device, operationNumber('download'), [[handle, 0, array.length], array]);
        native().dispose(handle);
        results[resultAt] = array;
      }
    }
    if (operands.writeBacks.length > 0) operands.writeBacks.forEach(atOnce);
    return finish(results);
  } catch (error) {
    discardHandles(results);
    throw error;
  }
}
