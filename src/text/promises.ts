/// <reference lib="esnext.disposable" preserve="true" />

export * from '../compression/promises';
export * from '../strings/promises';
export * from '../suffixes/promises';
