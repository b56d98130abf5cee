/// <reference lib="esnext.disposable" preserve="true" />

export * from '../compression/exports';
export * from '../strings/exports';
export * from '../suffixes/exports';
