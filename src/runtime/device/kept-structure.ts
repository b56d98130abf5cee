import type { NativeStructure } from '../binding';
import { fail } from '../errors';
import { native } from '../native';
import type { Operands } from '../operands';
import type { Context } from './context';

/**
 * What an object such as a hash table keeps on its device. The native side never changes: a call makes a new one, which
 * replaces the old only when the call has succeeded.
 */
export class KeptStructure {
  #handle: NativeStructure | undefined;
  #isDisposed = false;

  constructor(
    readonly context: Context,
    handle?: NativeStructure,
  ) {
    this.#handle = handle;
  }

  /** A call asks for it when its turn comes, since those before may still replace it. */
  get current(): NativeStructure | undefined {
    return this.#handle;
  }

  /** `name` is the argument that holds it. */
  requireOpen(name: string): void {
    if (this.#isDisposed) fail('INVALID_HANDLE', `${name} has been disposed.`);
    if (this.context.isDisposed) fail('INVALID_HANDLE', `${name} has been disposed along with its device.`);
  }

  /** Makes the call run on its device. `remedy` is for an argument that belongs to another. */
  bind(name: string, operands: Operands, remedy: string): void {
    this.requireOpen(name);
    operands.bind(name, this.context, remedy);
  }

  /** For the `finish` of a call that has named it to `Operands.replaces`. */
  replace(handle: NativeStructure | undefined): void {
    if (this.#handle) native()[handle ? 'discard' : 'dispose'](this.#handle);
    this.#handle = handle;
  }

  /** Takes what a call has made, if it had to make it. */
  keep(made: NativeStructure | undefined): void {
    this.#handle ??= made;
  }

  dispose(): void {
    this.#isDisposed = true;
    this.context.afterPending(this, () => {
      this.replace(undefined);
    });
  }
}
