// Runs before the compiler, and writes src/generated from src/ops and src/table: the entry points, which export what
// is tagged @public; the promise form of each public function; and the list of the modules that hold descriptions.

import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, posix, sep } from 'node:path';
import ts from 'typescript';

/** The families of operations, each with the entry point that exports it. */
const FAMILIES = {
  sort: 'index',
  scan: 'index',
  select: 'index',
  statistics: 'index',
  search: 'index',
  random: 'index',
  hash: 'hash',
  text: 'text',
  sparse: 'sparse',
  solve: 'sparse',
  // These are the steps from which src/table is composed, and none is public.
  table: 'table',
};

const SOURCE = join(__dirname, '../src');
const PROMISE_NOTE = 'This form runs off the event loop. Leave its arrays alone until the promise settles.';

type Named = ts.Statement & { name: ts.Identifier };

/** A file of src, by its path there without the extension. */
class Module {
  readonly file: ts.SourceFile;

  constructor(readonly path: string) {
    const text = readFileSync(join(SOURCE, `${path}.ts`), 'utf8');
    this.file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  }

  get holdsDescriptions(): boolean {
    return /\b(Algorithm|Enumeration)\b/.test(this.file.text);
  }

  /** Each of its declarations that is tagged, once for each name. */
  publicDeclarations(): Named[] {
    const tagged = this.file.statements.filter((each): each is Named => ts.getJSDocPublicTag(each) !== undefined);
    return [...new Map(tagged.map((each) => [nameOf(each), each])).values()];
  }

  /** The overloads, and then the implementation. */
  functionsNamed(name: string): ts.FunctionDeclaration[] {
    return this.file.statements.filter(ts.isFunctionDeclaration).filter((each) => each.name?.text === name);
  }

  /** The imports with which code that is moved to the folder `from` still finds the names that it had here. */
  importsFor(code: string, from: string, except: readonly string[]): string[] {
    const words = new Set(code.replace(/\/\*\*[^]*?\*\//g, '').match(/(?<![.\w])\w+/g));
    const lineOf = (names: string[], path: string): string[] => {
      const used = names.filter((name) => words.has(name.replace(/^type /, '')) && !except.includes(name));
      return used.length > 0 ? [`import { ${used.join(', ')} } from '${relative(from, path)}';`] : [];
    };
    const imported = this.file.statements.filter(ts.isImportDeclaration).flatMap((each) => {
      const bindings = each.importClause?.namedBindings;
      if (!bindings || !ts.isNamedImports(bindings)) return [];
      const prefix = each.importClause.phaseModifier === ts.SyntaxKind.TypeKeyword ? 'type ' : '';
      const names = bindings.elements.map((element) => prefix + element.getText());
      return lineOf(names, posix.join(posix.dirname(this.path), (each.moduleSpecifier as ts.StringLiteral).text));
    });
    const own = this.file.statements
      .filter((each) => /^export (const|function|class|interface|type) \w/.test(each.getText()))
      .map((each) => (isValue(each) ? '' : 'type ') + nameOf(each));
    return [...imported, ...lineOf([...new Set(own)], this.path)];
  }
}

function nameOf(statement: ts.Statement): string {
  const declaration = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : statement;
  return (declaration as Named).name.text;
}

/** A class is exported as a type alone, because only the package makes its instances. */
const isValue = (node: ts.Node): boolean => ts.isFunctionDeclaration(node) || ts.isVariableStatement(node);

function relative(from: string, path: string): string {
  const found = posix.relative(from, path);
  return found.startsWith('.') ? found : `./${found}`;
}

function modulesIn(folder: string): Module[] {
  return readdirSync(join(SOURCE, folder), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts'))
    .sort()
    .map((file) => new Module(posix.join(folder, file.replaceAll(sep, '/').slice(0, -'.ts'.length))));
}

/** The plain form's description, without its tags and examples. */
function promiseComment(declaration: ts.FunctionDeclaration): string {
  const comment = ts.getJSDocCommentsAndTags(declaration).at(-1)?.getText();
  if (comment === undefined) return '';
  const lines = comment
    .slice('/**'.length, -'*/'.length)
    .replace(/@(public|example)[^]*/, '')
    .replace(/^ *\*? ?/gm, '')
    .trim()
    .split('\n');
  return `/**\n${[...lines, '', PROMISE_NOTE].map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`;
}

/** The same function, which also takes `options.signal` and returns a promise. */
function promiseForm(declaration: ts.FunctionDeclaration): string {
  const { name, typeParameters = [], parameters, type, body } = declaration;
  const options = parameters.find((parameter) => parameter.name.getText() === 'options');
  const optionsType = options?.type?.getText();
  const isGeneric = typeParameters.some((parameter) => parameter.name.text === optionsType);
  const abortable = (text: string): string => `${text.includes('|') ? `(${text})` : text} & AbortOptions`;

  const generics = typeParameters.map((parameter) => {
    const constraint = parameter.name.text === optionsType ? parameter.constraint?.getText() : undefined;
    return constraint ? parameter.getText().replace(constraint, abortable(constraint)) : parameter.getText();
  });
  const list = parameters.map((parameter) =>
    parameter === options && optionsType && !isGeneric
      ? parameter.getText().replace(optionsType, abortable(optionsType))
      : parameter.getText(),
  );
  if (!options) list.push('options?: AbortOptions');
  const head = `export function ${name?.text ?? ''}${generics.length > 0 ? `<${generics.join(', ')}>` : ''}`;
  const promised = body
    ?.getText()
    .replace(/(?:return )?(\S.*)\.run\((\[.*\])(, options)?\)/, 'return $1.runAsync($2, options)');
  return `${promiseComment(declaration)}${head}(${list.join(', ')}): Promise<${type?.getText() ?? ''}>${promised ?? ';'}\n`;
}

const outputs = new Map<string, string[]>();

function write(path: string, ...lines: string[]): void {
  outputs.set(path, [...(outputs.get(path) ?? []), ...lines]);
}

/** A function that must do more in its promise form than wait has one of its own, whose name ends in Async. */
function addPromiseForms(module: Module, names: readonly string[], entry: string): void {
  const handWritten = names.filter((name) => module.functionsNamed(`${name}Async`).length > 0);
  for (const name of handWritten) write(entry, `export { ${name}Async as ${name} } from '../${module.path}';`);

  const derived = names.filter(
    (name) => !handWritten.includes(name) && module.functionsNamed(name).at(-1)?.body?.getText().includes('.run('),
  );
  if (derived.length === 0) return;
  const path = `promised/${module.path.replace(/^ops\//, '')}`;
  const folder = posix.dirname(`generated/${path}`);
  const code = derived.flatMap((name) => module.functionsNamed(name).map(promiseForm)).join('\n');
  write(path, `import type { AbortOptions } from '${relative(folder, 'runtime/types')}';`);
  write(path, ...module.importsFor(code, folder, [...derived, 'type AbortOptions']), '', code);
  write(entry, `export { ${derived.join(', ')} } from './${path}';`);
}

function addExports(module: Module, entry: string): void {
  const declarations = module.publicDeclarations();
  const names = declarations.map((each) => (isValue(each) ? '' : 'type ') + nameOf(each));
  if (names.length > 0) write(entry, `export { ${names.join(', ')} } from '../${module.path}';`);
  // The main entry point declares `Device.plan`, so it must bring in the types of every family's plans.
  if (entry !== 'index' && module.file.text.includes('interface Plans<')) {
    write('index', `export type {} from '../${module.path}';`);
  }
  const functions = declarations.filter(ts.isFunctionDeclaration).map(nameOf);
  addPromiseForms(module, functions, entry === 'index' ? 'promises' : `${entry}-promises`);
}

function addDescriptions(groups: Record<string, Module[]>): void {
  const all = Object.values(groups).flat();
  const rows = Object.entries(groups).map(
    ([group, modules]) => `  ${group}: [${modules.map((module) => `m${all.indexOf(module)}`).join(', ')}],`,
  );
  write('descriptions', ...all.map(({ path }, index) => `import * as m${index} from '../${path}';`));
  write('descriptions', '', 'export const MODULES: Record<string, object[]> = {', ...rows, '};');
}

const groups = { runtime: modulesIn('runtime').filter((module) => module.holdsDescriptions) };
for (const [family, entry] of Object.entries(FAMILIES)) {
  const modules = modulesIn(`ops/${family}`);
  for (const module of modules) addExports(module, entry);
  Object.assign(groups, { [family]: modules });
}
addDescriptions(groups);
for (const module of modulesIn('table')) addExports(module, 'table');

// tsc would keep the output of files that are gone.
for (const folder of ['generated', '../dist']) rmSync(join(SOURCE, folder), { recursive: true, force: true });
for (const [path, lines] of outputs) {
  const file = join(SOURCE, 'generated', `${path}.ts`);
  const head = [
    '/// <reference lib="esnext.disposable" preserve="true" />',
    '// Written by scripts/entry-points.ts.',
    '',
  ];
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, `${[...head, ...lines].join('\n')}\n`);
}
