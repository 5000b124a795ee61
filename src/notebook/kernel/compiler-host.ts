/** Repairs to the way in which tslab's compiler finds files and packages. */
import { isBuiltin } from 'node:module';
import type { PlatformPath } from 'node:path';
import type TypeScript from 'typescript';
import { ts } from './tslab.js';

type Resolution = TypeScript.ResolvedModuleWithFailedLookupLocations;

/**
 * tslab takes every file on another Windows drive or share than the notebook for one of its own,
 * and looks for it in the wrong place. Those files are read past it.
 */
function withOtherDrives(tslab: TypeScript.System, paths: PlatformPath): TypeScript.System {
  const systemFor = (file: string): TypeScript.System =>
    paths.isAbsolute(paths.relative(tslab.getCurrentDirectory(), file)) ? ts.sys : tslab;
  const reads: Partial<TypeScript.System> = {
    readFile: (file, encoding) => systemFor(file).readFile(file, encoding),
    fileExists: (file) => systemFor(file).fileExists(file),
    directoryExists: (folder) => systemFor(folder).directoryExists(folder),
    readDirectory: (folder, ...rest) => systemFor(folder).readDirectory(folder, ...rest),
  };
  return Object.assign(Object.create(tslab), reads);
}

const isDeclarationFile = (file: string): boolean => /\.d\.[cm]?ts$/.test(file);

const hasTypes = ({ resolvedModule }: Resolution): boolean =>
  /\.[cm]?tsx?$/.test(resolvedModule?.extension ?? '');

/** Finds a module's types in tslab's way, or else through its package's `exports`, which tslab ignores. */
function resolver(
  options: TypeScript.CompilerOptions,
  host: TypeScript.ModuleResolutionHost,
): (name: string, from: string) => Resolution {
  const cache = ts.createModuleResolutionCache(
    ts.sys.getCurrentDirectory(),
    (file) => file,
    options,
  );
  const throughExports = { ...options, moduleResolution: ts.ModuleResolutionKind.Bundler };
  return (name, from) => {
    // What a cell or a module of the user's imports may yet be written or installed.
    const memory = isDeclarationFile(from) ? cache : undefined;
    const classic = ts.resolveModuleName(name, from, options, host, memory);
    if (isBuiltin(name) || hasTypes(classic)) return classic;
    const modern = ts.resolveModuleName(name, from, throughExports, host);
    return modern.resolvedModule ? modern : classic;
  };
}

/** Stands in for `createWatchCompilerHost`, as tslab calls it. */
export function compilerHostMaker(paths: PlatformPath): typeof ts.createWatchCompilerHost {
  return ((
    roots: string[],
    options: TypeScript.CompilerOptions,
    system: TypeScript.System,
    ...rest: []
  ) => {
    const host = ts.createWatchCompilerHost(
      roots,
      options,
      withOtherDrives(system, paths),
      ...rest,
    );
    const resolve = resolver(options, host);
    /** The user's files that import something missing, which is sought again at each cell. */
    const lacking = new Set<string>();
    host.hasInvalidatedResolutions = (file) => lacking.has(file);
    host.resolveModuleNameLiterals = (names, from) => {
      const found = names.map(({ text }) => resolve(text, from));
      const isMissing = found.some((one, i) => !one.resolvedModule && !isBuiltin(names[i].text));
      if (isMissing && !isDeclarationFile(from)) lacking.add(from);
      else lacking.delete(from);
      return found;
    };
    return host;
  }) as typeof ts.createWatchCompilerHost;
}
