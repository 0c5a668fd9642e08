export function unpackPackages(packages: string[], scratch: string): string;
