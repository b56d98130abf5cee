import type { NativeStructure, Results } from '../../runtime/binding';
import type { Context } from '../../runtime/device/context';
import { KeptStructure } from '../../runtime/device/kept-structure';
import * as kind from '../../runtime/kinds';
import type { Operands } from '../../runtime/operands';
import type { Kind } from '../../runtime/slots';

/** What never changes of a matrix. */
export interface Facts {
  readonly rows: number;
  readonly cols: number;
  readonly nnz: number;
  readonly blockRows: number;
  readonly blockCols: number;
  readonly type: 'f32' | 'f64';
  readonly complex: boolean;
}

export class Contents {
  readonly structure: KeptStructure;
  /** Kept from the first transposed product on. */
  readonly transpose: KeptStructure;
  /** What an incomplete factorisation has learnt of the pattern, which new values leave true. */
  readonly analysis: KeptStructure;

  constructor(
    context: Context,
    handle: NativeStructure,
    readonly facts: Facts,
  ) {
    this.structure = new KeptStructure(context, handle);
    this.transpose = new KeptStructure(context);
    this.analysis = new KeptStructure(context);
  }

  /** For a call that will end in `replace`. */
  willBeReplaced(operands: Operands): void {
    operands.replaces(this.structure);
    operands.replaces(this.transpose);
  }

  replace(handle: NativeStructure): void {
    this.structure.replace(handle);
    this.transpose.replace(undefined);
  }

  dispose(): void {
    for (const kept of [this.structure, this.transpose, this.analysis]) kept.dispose();
  }
}

/** The contents of a matrix, which its methods pass as their receiver. */
export const contents: Kind<Contents> = {
  ...kind.structure,
  name: 'the matrix',
  read(value, { at, name }, operands) {
    const { structure } = value as Contents;
    structure.bind(name, operands, 'Make the matrix with the same Device in `options.device`.');
    operands.structure(at, structure);
    return value as Contents;
  },
};

const cacheFields = kind.group('Cache', {
  known: kind.alternative('what the matrix keeps', kind.structure),
  made: kind.reply<NativeStructure | undefined>(),
});

/** What a matrix keeps beside its contents. The call is given it, or else makes it and gives it back. */
export interface Cache {
  offer(kept: KeptStructure): void;
  keep(kept: KeptStructure, results: Results): void;
}

export const cache: Kind<Cache> = {
  ...cacheFields,
  read(value, slot, operands) {
    const { known, made } = cacheFields.read(value, slot, operands);
    return {
      offer(kept) {
        known.set(kept);
        operands.replaces(kept);
      },
      keep(kept, results) {
        kept.keep(made(results));
      },
    };
  },
};
