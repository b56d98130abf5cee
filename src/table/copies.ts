// A program may hold several copies of apache-arrow: `import` gives another than `require`, and a bundle has its own. One copy
// reads every value of another's types as null. So a result is made of the caller's classes, and our types are moved there.

import type * as Arrow from 'apache-arrow';

type Namespace = Readonly<Record<string, { prototype?: object } | undefined>>;
type Class<Instance> = new (...args: unknown[]) => Instance;

const parentOf = (value: object): object => Object.getPrototypeOf(value) as object;

/** The prototype of its most basic class. */
function rootOf(value: object): object {
  return Object.getPrototypeOf(parentOf(value)) === null ? value : rootOf(parentOf(value));
}

/** Not that of a subclass, whose constructor may take other arguments. */
export const classOf = <Instance extends object>(value: Instance): Class<Instance> =>
  rootOf(value).constructor as Class<Instance>;

/** The prototype of the same class in the copy for `import`, if that is the one with `root`. */
function importedTwin(prototype: object, root: object): object | undefined {
  try {
    /* eslint-disable @typescript-eslint/no-require-imports -- an optional peer, loaded late on purpose */
    const required = require('apache-arrow') as Namespace;
    const imported = require(require.resolve('apache-arrow').replace(/\.js$/, '.mjs')) as Namespace;
    /* eslint-enable @typescript-eslint/no-require-imports */
    const name = Object.keys(required).find((key) => required[key]?.prototype === prototype);
    return name !== undefined && imported.DataType?.prototype === root ? imported[name]?.prototype : undefined;
  } catch {
    // Node can require a module only from 20.19 and 22.12 on.
    return undefined;
  }
}

/** A class with the same members beneath `root`. Types are compared by their constructors, so it has one of its own. */
function graft(prototype: object, root: object): object {
  const grafted = Object.create(
    twinOf(parentOf(prototype), root),
    Object.getOwnPropertyDescriptors(prototype),
  ) as object;
  function constructor(): void {
    throw new TypeError('This class only stands for one of another copy of apache-arrow.');
  }
  return Object.assign(grafted, { constructor: Object.assign(constructor, { prototype: grafted }) });
}

const twins = new WeakMap<object, WeakMap<object, object>>();

function twinOf(prototype: object, root: object): object {
  if (prototype === rootOf(prototype)) return root;
  const known = twins.get(root) ?? new WeakMap<object, object>();
  const twin = known.get(prototype) ?? importedTwin(prototype, root) ?? graft(prototype, root);
  twins.set(root, known.set(prototype, twin));
  return twin;
}

/** The type as one of the copy that `sample` is from. Its children are left as they are. */
export function adopted<Type extends Arrow.DataType>(type: Type, sample: Arrow.Vector): Type {
  const root = rootOf(sample.type as Arrow.DataType);
  return rootOf(type) === root ? type : Object.assign(Object.create(twinOf(parentOf(type), root)) as Type, type);
}
