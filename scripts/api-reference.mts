// Writes docs/api from the declarations and their doc comments: a page for each entry point in package.json, one for the
// configurations of plans, and an index. It reads src/generated, so it runs after a build. With --check, it writes
// nothing, and fails if the pages are stale.

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';

const PAGES = 'docs/api';
const LINE_WIDTH = 110;

/** These only tell the compiler which buffer a result is on. The index says so once, and signatures leave them out. */
const WRAPPERS = new Set(['Fresh', 'Like', 'NoInfer']);

interface Manifest {
  name: string;
  exports: Record<string, string | { types: string }>;
}

/** An entry point, by the name that users import. */
interface Page {
  readonly name: string;
  readonly file: string;
  readonly exported: readonly ts.Symbol[];
  /** What the page describes: its exports, and the types that only their declarations name. */
  readonly entries: ts.Symbol[];
}

function entryPoints(): Map<string, string> {
  const { name, exports } = JSON.parse(readFileSync('package.json', 'utf8')) as Manifest;
  const sources = new Map<string, string>();
  for (const [subpath, target] of Object.entries(exports)) {
    if (typeof target === 'string') continue;
    const source = target.types.replace(/^\.\/dist\/(.*)\.d\.ts$/, '$1.ts');
    if (!existsSync(source)) throw new Error(`${source} is missing. Run: npm run build:ts`);
    sources.set(name + subpath.slice(1), source);
  }
  return sources;
}

const sources = entryPoints();
const { config } = ts.readConfigFile('tsconfig.build.json', (file) => ts.sys.readFile(file)) as { config: unknown };
const program = ts.createProgram([...sources.values()], ts.parseJsonConfigFileContent(config, ts.sys, '.').options);
const checker = program.getTypeChecker();

const original = (symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const isFunction = (symbol: ts.Symbol): boolean => (symbol.flags & ts.SymbolFlags.Function) !== 0;
const byName = (a: { name: string }, b: { name: string }): number => a.name.localeCompare(b.name, 'en');
const code = (text: string): string => (text.includes('`') ? `\`\` ${text} \`\`` : `\`${text}\``);
const oneLine = (text: string): string => text.replace(/\s+/g, ' ').replace(/([(<[]) |,? ([)>\]])|;(?= })/g, '$1$2');
const paragraphs = (...texts: string[]): string => texts.filter(Boolean).join('\n\n');
/** The tests run every `ts` block, so declarations go under the language's other name. */
const fenced = (text: string): string => `\`\`\`typescript\n${text}\n\`\`\``;

function exportsOf(source: string): ts.Symbol[] {
  const module = checker.getSymbolAtLocation(program.getSourceFile(source) as ts.SourceFile) as ts.Symbol;
  return checker.getExportsOfModule(module).sort(byName);
}

const allExports = new Set([...sources.values()].flatMap(exportsOf).map(original));

function hiddenClass(parent: ts.ExpressionWithTypeArguments): ts.ClassDeclaration | undefined {
  const { symbol } = checker.getTypeAtLocation(parent);
  return allExports.has(symbol) ? undefined : symbol.declarations?.find(ts.isClassDeclaration);
}

/** The text of a doc comment and its examples. Other tags are left out. */
function commentOf(node: ts.Node): string {
  const comment = ts.getJSDocCommentsAndTags(node).findLast(ts.isJSDoc);
  const examples = comment?.tags?.filter((tag) => tag.tagName.text === 'example') ?? [];
  return paragraphs(...[comment, ...examples].map((part) => ts.getTextOfJSDocComment(part?.comment) ?? ''));
}

const hasTag = (node: ts.Node, name: string): boolean => ts.getJSDocTags(node).some((tag) => tag.tagName.text === name);

function isShown(member: ts.ClassElement | ts.TypeElement | ts.ParameterDeclaration): boolean {
  const isHidden = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  const isInternal = hasTag(member, 'internal');
  return !isHidden && !isInternal && (member.name ? ts.isIdentifier(member.name) : ts.isConstructorDeclaration(member));
}

/** Renders one function or type, and notes which types of the package it names. */
class Entry {
  readonly named = new Set<ts.Symbol>();
  readonly text: string;

  constructor(readonly symbol: ts.Symbol) {
    const declarations = symbol.declarations ?? [];
    this.text = isFunction(symbol)
      ? this.overloads(declarations.filter(ts.isFunctionDeclaration))
      : paragraphs(...declarations.map((each) => this.declaration(each)));
    this.named.delete(symbol);
  }

  /** As the source has it. The compiler would spell out every type that it can resolve. */
  private written(node: ts.Node): string {
    if (ts.isIntersectionTypeNode(node)) {
      const parts = node.types.filter((part) => !part.getText().startsWith('Receiving<'));
      return parts.map((part) => this.written(part)).join(' & ');
    }
    if (ts.isTypeReferenceNode(node)) {
      const [name, first] = [node.typeName.getText(), node.typeArguments?.[0]];
      if (WRAPPERS.has(name) && first) return this.written(first);
      if (name === 'Receiving') return 'object';
      if (name === 'FreshArrays') return 'HostArrays';
    }
    if (ts.isIdentifier(node)) this.note(node);
    const source = node.getSourceFile().text;
    let [text, at] = ['', node.getStart()];
    node.forEachChild((child) => {
      text += source.slice(at, child.getStart()) + this.written(child);
      at = child.end;
    });
    return text + source.slice(at, node.end);
  }

  private note(name: ts.Identifier): void {
    const found = checker.getSymbolAtLocation(name);
    const symbol = found && original(found);
    const isType = (symbol?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias);
    const isOurs = symbol?.declarations?.every((each) => !each.getSourceFile().fileName.includes('/node_modules/'));
    if (symbol && isType && isOurs) this.named.add(symbol);
  }

  /** Leaves out those that `usage` does not name. */
  private typeParameters(node: ts.DeclarationWithTypeParameters, usage?: string): string {
    const all = ts.getEffectiveTypeParameterDeclarations(node);
    const used = all.filter(({ name }) => usage === undefined || new RegExp(`\\b${name.text}\\b`).test(usage));
    return used.length > 0 ? `<${used.map((each) => oneLine(this.written(each))).join(', ')}>` : '';
  }

  private signature(node: ts.SignatureDeclaration, width = Infinity): string {
    const name = node.name?.getText() ?? `new ${this.symbol.name}`;
    // The arguments of a plan's run are those of its function, which no signature says more plainly.
    if (node.type?.getText().includes('SignatureOf<')) return `${name}(...args)`;
    const parameters = node.parameters.map((each) => oneLine(this.written(each)));
    const result = node.type ? `: ${oneLine(this.written(node.type))}` : '';
    const head = name + this.typeParameters(node, parameters.join() + result);
    const line = `${head}(${parameters.join(', ')})${result}`;
    return line.length <= width ? line : `${head}(\n${parameters.map((each) => `  ${each},\n`).join('')})${result}`;
  }

  /** Overloads that follow each other share a comment unless they have their own. */
  private overloads(all: readonly ts.FunctionDeclaration[]): string {
    const groups: { signatures: string[]; comment: string }[] = [];
    for (const node of all.length > 1 ? all.slice(0, -1) : all) {
      const comment = commentOf(node);
      const last = groups.at(-1);
      if (last && ['', last.comment].includes(comment)) last.signatures.push(this.signature(node, LINE_WIDTH));
      else groups.push({ signatures: [this.signature(node, LINE_WIDTH)], comment });
    }
    return paragraphs(...groups.flatMap(({ signatures, comment }) => [fenced(signatures.join('\n')), comment]));
  }

  private declaration(node: ts.Declaration): string {
    // The tag marks a type whose comment says more than its definition.
    if (hasTag(node, 'opaque')) return commentOf(node);
    if (ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node)) return this.objectType(node);
    if (this.symbol.name === 'PlanConfig') {
      return paragraphs(commentOf(node), '[Plan configurations](plans.md) lists the fields for each function.');
    }
    if (ts.isTypeAliasDeclaration(node)) {
      const gap = node.getText().includes('=\n') ? '\n  ' : ' ';
      const head = `type ${node.name.text}${this.typeParameters(node)} =`;
      return paragraphs(fenced(head + gap + this.written(node.type)), commentOf(node));
    }
    return paragraphs(fenced(`const ${this.written(node)}`), commentOf(node));
  }

  private objectType(node: ts.InterfaceDeclaration | ts.ClassDeclaration): string {
    // A user cannot name a base class that is not exported, so its members count as the derived class's own.
    const parents = node.heritageClauses?.flatMap(({ types }) => types) ?? [];
    const bases = parents.filter((each) => !hiddenClass(each)).map((each) => this.written(each));
    const own: readonly (ts.ClassElement | ts.TypeElement)[] = node.members;
    const inherited = parents
      .flatMap((each) => hiddenClass(each)?.members ?? [])
      .filter(({ name }) => !own.some((each) => each.name?.getText() === name?.getText()));
    const head =
      this.symbol.name + this.typeParameters(node) + (bases.length > 0 ? ` extends ${bases.join(', ')}` : '');
    const fields = own
      .filter(ts.isConstructorDeclaration)
      .flatMap((each) => each.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, each)));
    // Only the package makes instances of its classes, except of its error.
    const isUsable = (member: ts.Node): boolean => !ts.isConstructorDeclaration(member) || bases.includes('Error');
    const members = [...fields, ...own, ...inherited].filter(isShown).filter(isUsable);
    const items = members.flatMap((member, index) => {
      const isOverloaded = members[index - 1]?.name?.getText() === member.name?.getText();
      return ts.isMethodDeclaration(member) && member.body && isOverloaded ? [] : this.member(member, members);
    });
    return paragraphs(head === this.symbol.name ? '' : code(head), commentOf(node), items.join('\n'));
  }

  /** A method's promise form has no item of its own. What its comment adds goes with the plain form. */
  private member(node: ts.NamedDeclaration, siblings: readonly ts.NamedDeclaration[]): string[] {
    const name = node.name?.getText() ?? '';
    const find = (wanted: string): ts.Node | undefined => siblings.find((each) => each.name?.getText() === wanted);
    if (name.endsWith('Async') && find(name.slice(0, -'Async'.length))) return [];
    const twin = find(name) === node ? find(`${name}Async`) : undefined;
    const more = twin ? commentOf(twin).replace(/^[^]*off the event loop\./, '') : '';
    const note = twin ? ` Its promise form is \`${name}Async\`.${more}` : '';
    const [summary = '', ...rest] = commentOf(node).split('\n\n');
    const text = paragraphs(`${code(this.memberHead(node))}${summary && ': '}${summary}${note}`, ...rest);
    return [`- ${text.replace(/\n(?=.)/g, '\n  ')}`];
  }

  private memberHead(node: ts.NamedDeclaration): string {
    if (ts.isFunctionLike(node) && !ts.isAccessor(node)) return this.signature(node);
    const { questionToken, type } = node as ts.PropertyDeclaration;
    const text = type ? oneLine(this.written(type)) : checker.typeToString(checker.getTypeAtLocation(node));
    return `${node.name?.getText() ?? ''}${questionToken ? '?' : ''}: ${text}`;
  }
}

const entries = new Map<ts.Symbol, Entry>();
const homes = new Map<ts.Symbol, Page>();

function place(symbol: ts.Symbol, page: Page): void {
  if (homes.has(symbol) || WRAPPERS.has(symbol.name)) return;
  homes.set(symbol, page);
  entries.set(symbol, new Entry(symbol));
  page.entries.push(symbol);
}

function collectPages(): Page[] {
  const pages = [...sources]
    .filter(([name]) => !name.endsWith('/promises'))
    .map(([name, source]): Page => {
      return { name, file: `${name.replace('/', '.')}.md`, exported: exportsOf(source).map(original), entries: [] };
    });
  for (const page of pages) for (const symbol of page.exported) place(symbol, page);
  // The loop also visits what it appends.
  for (const page of pages) {
    for (const symbol of page.entries) for (const named of entries.get(symbol)?.named ?? []) place(named, page);
    page.entries.sort((a, b) => Number(isFunction(b)) - Number(isFunction(a)) || byName(a, b));
  }
  return pages;
}

/** Among headings that differ only in case, as a function's and a type's may, the later ones have numbered anchors. */
function linkTo(symbol: ts.Symbol, from?: Page): string {
  const page = homes.get(symbol) as Page;
  const anchor = symbol.name.toLowerCase();
  const number = page.entries.filter(({ name }) => name.toLowerCase() === anchor).indexOf(symbol);
  return `[${code(symbol.name)}](${page === from ? '' : page.file}#${anchor}${number > 0 ? `-${number}` : ''})`;
}

/** The index explains these, and nearly every signature has some of them. */
const COMMON_TYPES = new Set(['AnyData', 'Data', 'Beside', 'TypeOf', 'ElementType', 'CallOptions', 'AbortOptions']);

function renderPage(page: Page): string {
  const section = (symbol: ts.Symbol): string => {
    const { text, named } = entries.get(symbol) as Entry;
    const links = [...named].filter(({ name }) => !COMMON_TYPES.has(name)).map((each) => linkTo(each, page));
    const isExported = page.exported.includes(symbol);
    const notes = [isExported ? '' : 'It is not exported.', links.length > 0 ? `See ${links.join(', ')}.` : ''];
    return paragraphs(`### ${code(symbol.name)}`, text, notes.join(' ').trim());
  };
  const functions = page.entries.filter(isFunction);
  return paragraphs(
    `# ${page.name}`,
    '[The index](README.md) explains the types that most signatures share, and the promise forms.',
    '## Functions',
    ...functions.map(section),
    '## Types and constants',
    ...page.entries.filter((symbol) => !isFunction(symbol)).map(section),
  );
}

function renderPlans([main]: readonly Page[]): string {
  const alias = main?.exported.find(({ name }) => name === 'PlanConfig') as ts.Symbol;
  const typeOf = (field: ts.Symbol): ts.Type => checker.getNonNullableType(checker.getTypeOfSymbol(field));
  const textOf = (field: ts.Symbol): string => {
    const text = checker.typeToString(typeOf(field), undefined, ts.TypeFormatFlags.NoTruncation);
    return text.replaceAll('"', "'").replace(/\(keyof HostArrays\)|keyof HostArrays/, 'ElementType');
  };
  const meanings = new Set<string>();
  const items = (checker.getDeclaredTypeOfSymbol(alias) as ts.UnionType).types.map((type) => {
    const [algorithm, element] = ['algorithm', 'type'].map((name) => textOf(type.getProperty(name) as ts.Symbol));
    const others = type.getProperties().filter(({ name }) => !['algorithm', 'type', 'maxLength'].includes(name));
    for (const field of others) {
      const comment = oneLine(ts.displayPartsToString(field.getDocumentationComment(checker)));
      meanings.add(`- ${code(`${field.name}?: ${textOf(field)}`)}${comment && ': '}${comment}`);
    }
    const fields = [...(element === 'ElementType' ? [] : [`type: ${element}`]), ...others.map(({ name }) => name)];
    return `- ${code(algorithm ?? '')}: ${fields.map(code).join(', ') || 'nothing more'}`;
  });
  // Among the fields of one name and type, which stand side by side once sorted, one with a comment is enough.
  const sorted = [...meanings].sort();
  return paragraphs(
    '# Plan configurations',
    `\`device.plan(config)\` always takes three fields: \`algorithm\`, the name of a function; \`type\`, the element type
of that function's first argument; and \`maxLength\`, the longest input of a run.
[Plans](../guide/plans.md) says how to use one.`,
    '## What each algorithm takes besides',
    'Where `type` is listed, it must be as shown. The other fields are optional.',
    items.sort().join('\n'),
    '## The optional fields',
    "A field that has the name of one of the function's options means the same, and has the same default.",
    sorted.filter((line, index) => !sorted[index + 1]?.startsWith(line)).join('\n'),
  );
}

function renderIndex(pages: readonly Page[]): string {
  const functionsOf = (page: Page): string[] => page.entries.filter(isFunction).map((symbol) => linkTo(symbol));
  const promised = pages.flatMap((page) => {
    const source = sources.get(`${page.name}/promises`);
    if (source === undefined) return [];
    const names = exportsOf(source).map(({ name }) => name);
    const lacking = page.entries.filter((each) => isFunction(each) && !names.includes(each.name));
    const but = lacking.length > 0 ? ` except ${lacking.map(({ name }) => code(name)).join(', ')}` : '';
    return [`- \`${page.name}/promises\` has every function of \`${page.name}\`${but}.`];
  });
  return paragraphs(
    '# API reference',
    '`npm run docs` writes these pages from the doc comments. [The guide](../guide/concepts.md) goes by task.',
    pages.map((page) => `- **[${page.name}](${page.file})**: ${functionsOf(page).join(', ')}`).join('\n'),
    '[Plan configurations](plans.md) lists what `device.plan` takes for each function.',
    '## Promise forms',
    `A function's promise form has the same name and arguments. It runs off the event loop, also takes \`options.signal\`,
and returns a promise of the same result. The promise form of a method has \`Async\` after its name, and likewise takes
\`signal\` in its last argument, the options. [Promises](../guide/concepts.md#promises) has the rules.`,
    promised.join('\n'),
    '## Reading the signatures',
    `- \`ElementType\` is the name of an element type, from \`'i8'\` to \`'f64'\`, and \`TypeOf<A>\` is that of the array \`A\`.
- \`Data<T>\` and \`AnyData<T>\` are a typed array or a \`DeviceArray\` with elements of type \`T\`.
- \`Beside<A, T>\` is an array of \`T\` that lives where \`A\` does: on the host, or on the same device.
- Options that extend [\`CallOptions\`](cakesort.md#calloptions) also take \`device\`.

Your editor shows results as \`Fresh<R, Out>\` or \`Like<R>\`, and options joined with \`Receiving<Out>\`. These pages write
plain \`R\`. The helpers change nothing at run time: they tell the compiler that a typed array which the call makes is on
an \`ArrayBuffer\`, and that one which you pass as \`options.out\` keeps its type.`,
  );
}

const pages = collectPages();
const expected = new Map([
  ['README.md', `${renderIndex(pages)}\n`],
  ['plans.md', `${renderPlans(pages)}\n`],
  ...pages.map((page) => [page.file, `${renderPage(page)}\n`] as const),
]);

if (process.argv.includes('--check')) {
  const found = existsSync(PAGES) ? readdirSync(PAGES) : [];
  for (const file of new Set([...expected.keys(), ...found])) {
    if (found.includes(file) && readFileSync(join(PAGES, file), 'utf8') === expected.get(file)) continue;
    console.error(`${PAGES}/${file} is stale. Run: npm run docs`);
    process.exitCode = 1;
  }
} else {
  rmSync(PAGES, { recursive: true, force: true });
  mkdirSync(PAGES);
  for (const [file, text] of expected) writeFileSync(join(PAGES, file), text);
}
