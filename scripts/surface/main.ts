import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { breakingChanges } from './compare';
import { REFERENCE, readSnapshot, readSurface } from './surface';

const { values } = parseArgs({ options: { 'allow-breaking': { type: 'boolean' } } });
const { entries, files } = readSurface();
const breaking = breakingChanges(readSnapshot(), entries);
for (const change of breaking) console.error(`Breaking: ${change}`);

if (breaking.length && !values['allow-breaking']) {
  console.error('Nothing was written. If this is meant, run: npm run reference -- --allow-breaking');
  process.exitCode = 1;
} else {
  for (const [name, content] of Object.entries(files)) writeFileSync(join(REFERENCE, name), content);
  console.error(`Wrote docs/reference, with ${entries.length} entries in the snapshot.`);
}
