import type { Place } from '../platforms';
import type { Dataset } from './datasets';
import type { JobName } from './jobs';

/** Holds a result, and gives its digest when asked. */
export type Outcome = () => string | Promise<string>;

/** Whatever can do the jobs on tables. */
export interface Engine {
  name: string;
  place: Place;
  /** Brings a table into its own memory, in place of any of that name. */
  load(dataset: Dataset): void | Promise<void>;
  /** The timed step. */
  run(job: JobName): Outcome | Promise<Outcome>;
}
