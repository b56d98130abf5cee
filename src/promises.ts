/// <reference lib="esnext.disposable" preserve="true" />

export { argsortAsync as argsort } from './group/argsort';
export { groupByAsync as groupBy } from './group/group-by';
export { listRankAsync as listRank } from './list/list-rank';
export { randomAsync as random } from './random/random';
export { compactAsync as compact } from './select/compact';
export { gatherAsync as gather } from './select/gather';
export { multiScanAsync as multiScan } from './scan/multi-scan';
export { reduceAsync as reduce } from './scan/reduce';
export { scanAsync as scan } from './scan/scan';
export { segmentedReduceAsync as segmentedReduce } from './scan/segmented-reduce';
export { segmentedScanAsync as segmentedScan } from './scan/segmented-scan';
export { cakeSortAsync as cakeSort } from './sort/cake-sort';
export { countingSortAsync as countingSort } from './sort/counting-sort';
export { radixSortAsync as radixSort } from './sort/radix-sort';
export { sortAsync as sort } from './sort/sort';
export { mergeSortAsync as mergeSort } from './sort/merge-sort';
export { topKAsync as topK } from './sort/top-k';
export { multiSplitAsync as multiSplit } from './split/multi-split';
