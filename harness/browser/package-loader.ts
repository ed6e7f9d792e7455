/** Package names, each with an exact version. */
export type Packages = Readonly<Record<string, string>>;

/** Supplies the module for `request`. `load` gives the one that is installed beside the importer. */
export type Substitute = (request: string, load: () => unknown) => unknown;

/** Where a test file gets the libraries that the project may not have. */
export interface PackageLoader {
  /** The directory of the project's own copy of a package, if it has one within `range`. */
  own(name: string, range: string): string | undefined;
  /** A directory from which the packages can be loaded. They are installed into the cache on first use. */
  install(packages: Packages): string;
  /** A `require` for `directory`, whose modules run in the test's realm but in a registry of their own. */
  open(directory: string, substitute: Substitute): (request: string) => unknown;
}
