// DuckDB is absent when this is compiled, so the little that is used of its types is declared here.

export type Handle = object;

export interface Api {
  Type: Record<'DATE' | 'DOUBLE' | 'HUGEINT' | 'VARCHAR', number>;
  library_version(): string;
  open(path: string): Promise<Handle>;
  connect(database: Handle): Promise<Handle>;
  query(connection: Handle, sql: string): Promise<Handle>;
  fetch_chunk(result: Handle): Promise<Handle | null>;
  column_count(result: Handle): number;
  column_name(result: Handle, column: number): string;
  column_type(result: Handle, column: number): number;
  appender_create(connection: Handle, schema: null, table: string): Handle;
  appender_column_type(appender: Handle, column: number): Handle;
  append_data_chunk(appender: Handle, chunk: Handle): void;
  appender_close_sync(appender: Handle): void;
  vector_size(): number;
  create_data_chunk(types: Handle[]): Handle;
  data_chunk_get_size(chunk: Handle): number;
  data_chunk_set_size(chunk: Handle, rows: number): void;
  data_chunk_get_vector(chunk: Handle, column: number): Handle;
  list_vector_get_child(vector: Handle): Handle;
  list_vector_get_size(vector: Handle): number;
  list_vector_set_size(vector: Handle, size: number): void;
  list_vector_reserve(vector: Handle, size: number): void;
  vector_get_data(vector: Handle, bytes: number): Uint8Array;
  vector_get_validity(vector: Handle, bytes: number): Uint8Array | null;
  vector_assign_string_element_len(vector: Handle, row: number, bytes: Uint8Array): void;
  get_data_from_pointer(holder: ArrayBufferLike, pointerAt: number, bytes: number): Uint8Array;
  copy_data_to_vector(vector: Handle, at: number, source: ArrayBufferLike, offset: number, bytes: number): void;
}
