import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './steps.mjs';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');
const filesIn = (folder, name) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((path) => name.test(path))
    .map((path) => join(folder, path));

/** Next's source maps and esbuild's comments name every file that went into a bundle. */
function bundledPackages() {
  const text = [...filesIn('.next/server', /\.map$/), ...filesIn('dist/cli', /\.js$/)].map((path) =>
    read(path),
  );
  const folders = text.flatMap(
    (each) => each.replaceAll('%40', '@').match(/(node_modules\/(@[\w.-]+\/)?[\w.-]+\/)+/g) ?? [],
  );
  return [...new Set([...folders, 'node_modules/tailwindcss/'])]
    .filter((folder) => existsSync(join(ROOT, folder, 'package.json')))
    .sort();
}

/** The package carries copies of other people's code, and their licences must travel with it. */
export function writeNotices() {
  const notices = bundledPackages().map((folder) => {
    const { name, version, license } = JSON.parse(read(folder, 'package.json'));
    const files = readdirSync(join(ROOT, folder)).filter((file) => /^(licen[sc]e|notice)/i.test(file));
    return [`# ${name} ${version} (${license})`, ...files.map((file) => read(folder, file).trim())].join(
      '\n\n',
    );
  });
  writeFileSync(join(ROOT, 'dist/THIRD-PARTY-NOTICES.txt'), `${notices.join('\n\n\n')}\n`);
}
