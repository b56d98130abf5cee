import type { NativePlan } from '../binding';
import { Algorithm, type Requester } from '../algorithm';
import type { Options } from '../checks';
import type { Device } from '../device/device';
import type { Request } from '../device/request';
import { Resource } from '../device/resource';
import { describe, fail } from '../errors';
import { native } from '../native';
import { Operands, Placeholder } from '../operands';
import { namedSlots } from '../slots';
import { type Blueprint, type CheckedConfig, checkFirstArgument, checkValues } from './blueprint';
import { checkConfig, fieldsOf } from './config';
import type { PlanMaker } from './provider';

/** The options that the configuration settles, whether it gives them or leaves them at their defaults. */
function settledOptions({ options, plan }: Algorithm, fields: Options, config: CheckedConfig): Options {
  const isOpen = (name: string) => config[name] === undefined && plan?.openOptions?.includes(name);
  const settled = namedSlots(options).filter(({ key }) => key in fields && !isOpen(key));
  const entries = settled.map(({ key, kind }) => [key, config[key] ?? kind.fallback] as const);
  return { ...Object.fromEntries(entries), ...plan?.derivedOptions?.(config) };
}

/** A flag that is left out is false, and an integer may be a number or a bigint. */
function agree(given: unknown, settled: unknown): boolean {
  const plain = (value: unknown): unknown => (Number.isInteger(value) ? BigInt(value as number) : (value ?? false));
  return Object.is(plain(given), plain(settled));
}

class DevicePlan {
  readonly #device: Device;
  readonly #algorithm: Algorithm;
  readonly #blueprint: Blueprint;
  readonly #fields: Options;
  readonly #settled: Options;
  readonly #resource: Resource<NativePlan>;
  readonly #requester: Requester = { request: (args, options) => this.#checkedRequest(args, options) };

  constructor(
    device: Device,
    algorithm: Algorithm,
    readonly config: CheckedConfig,
  ) {
    this.#device = device;
    this.#algorithm = algorithm;
    this.#blueprint = algorithm.plan ?? {};
    this.#fields = fieldsOf(algorithm);
    this.#settled = settledOptions(algorithm, this.#fields, config);
    this.#resource = new Resource(device.context, this.#rehearse());
    Object.freeze(this);
  }

  run(...args: unknown[]): unknown {
    return this.#algorithm.run(args, args[this.#algorithm.parameters.length], this.#requester);
  }

  runAsync(...args: unknown[]): Promise<unknown> {
    return this.#algorithm.runAsync(args, args[this.#algorithm.parameters.length], this.#requester);
  }

  dispose(): void {
    this.#resource.dispose();
  }

  [Symbol.dispose](): void {
    this.dispose();
  }

  #rehearse(): NativePlan {
    const { config } = this;
    const { context } = this.#device;
    const array = (type = config.type, length = config.maxLength): Placeholder =>
      new Placeholder(this.#device, type, length);
    const values = config.valueTypes?.map((type) => array(type));
    const measure = native().beginPlan(context.handle(), config.maxSegments ?? config.maxLength);
    try {
      for (const args of this.#blueprint.rehearsals?.(array, config) ?? [[array()]]) {
        const options = { values, ...(args[this.#algorithm.parameters.length] as Options | undefined) };
        context.run({ ...this.#request(args, options, measure), finish: () => undefined });
      }
      return native().finishPlan(context.handle(), measure);
    } catch (error) {
      // What the function refuses in a rehearsal can only have come from the configuration.
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === 'INVALID_ARGUMENT') fail('ILLEGAL_CONFIGURATION', message.replaceAll('options.', 'config.'));
      const hasSegments = 'maxSegments' in this.#fields && (config.maxSegments ?? config.maxLength) > 1;
      const mayBeSmaller = code === 'INSUFFICIENT_RESOURCES' && hasSegments;
      if (mayBeSmaller) fail(code, `${message} A lower config.maxSegments needs less.`);
      throw error;
    } finally {
      native().dispose(measure);
    }
  }

  #checkedRequest(args: readonly unknown[], options: Options): Request {
    const plan = this.#resource.handle('the plan');
    for (const [name, settled] of Object.entries(this.#settled)) {
      const given = options[name];
      if (given === undefined || agree(given, settled)) continue;
      const planned = settled === undefined ? 'without it' : `for ${describe(settled)}`;
      fail('INVALID_ARGUMENT', `options.${name} is ${describe(given)}, but the plan was made ${planned}.`);
    }
    if (this.#blueprint.checkArguments) this.#blueprint.checkArguments(args, this.config, options);
    else checkFirstArgument(this.#algorithm.parameters[0]?.name ?? '', args[0], this.config);
    if ('valueTypes' in this.#fields) checkValues(options.values, this.config);
    return this.#request(args, options, plan);
  }

  #request(args: readonly unknown[], options: Options, plan: NativePlan): Request {
    const operands = new Operands(this.#algorithm.operandCount);
    operands.bind('the plan', this.#device.context);
    return { ...this.#algorithm.request(args, { ...options, ...this.#settled }, operands), plan };
  }
}

/** Makes the plans of the algorithms that `modules` export. */
export function planMaker(modules: readonly object[]): PlanMaker {
  const algorithms = modules
    .flatMap((module): unknown[] => Object.values(module))
    .filter((each): each is Algorithm => each instanceof Algorithm && each.plan !== undefined);
  return (device, config) => {
    const [checked, algorithm] = checkConfig(config, algorithms);
    return new DevicePlan(device, algorithm, checked);
  };
}
