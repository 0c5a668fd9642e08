// npm runs this before it packs, for a tarball or a git URL, but also after each install in a checkout.
import { realpathSync } from 'node:fs';
import { buildPackage, PACKAGES } from './lib/build.mjs';
import { ROOT, step } from './lib/steps.mjs';

const { env } = process;
const isPacking = ['pack', 'publish'].includes(env.npm_command);
const isDependency = realpathSync(env.npm_config_local_prefix ?? ROOT) !== realpathSync(ROOT);
// npm sets NODE_ENV for scripts when it leaves development packages out.
const installedEverything = env.NODE_ENV !== 'production' && !env.npm_config_package_lock_only;

if (isPacking || isDependency) await buildPackage();
else if (['ci', 'install'].includes(env.npm_command) && installedEverything) await step(PACKAGES, () => {});
