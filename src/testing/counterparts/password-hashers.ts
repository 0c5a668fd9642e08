import { runProgram } from '../harness/program';

/** Hashes of one password, by the name of what made each. */
export type Hashes = Record<string, string>;

// The costs are lowered where they can be, to keep the tests quick.
const PYTHON = `
import json, sys
from django.conf import settings
from django.contrib.auth import hashers
from passlib import hash as passlib
from werkzeug.security import generate_password_hash

settings.configure()
password = json.loads(sys.argv[1])
made = {'Werkzeug': generate_password_hash(password, 'pbkdf2:sha256:1000')}
for name in ['PBKDF2', 'PBKDF2SHA1', 'Argon2', 'BCryptSHA256', 'BCrypt', 'MD5', 'SHA1']:
    hasher = getattr(hashers, name + 'PasswordHasher')()
    hasher.iterations, hasher.rounds, hasher.memory_cost = 1000, 4, 512
    made['Django ' + name] = hasher.encode(password, hasher.salt())
for name in ['pbkdf2_sha1', 'pbkdf2_sha256', 'pbkdf2_sha512', 'phpass', 'scrypt']:
    made['passlib ' + name] = getattr(passlib, name).using(rounds=8).hash(password)
made['passlib phpass, $H$'] = passlib.phpass.using(rounds=8, ident='H').hash(password)
print(json.dumps(made))`;

// WordPress itself does not run here. These are its steps, taken with PHP's own functions.
const PHP = `
$password = json_decode($argv[1]);
$wordPress = fn ($text) =>
  '$wp' . password_hash(base64_encode(hash_hmac('sha384', trim($text), 'wp-sha384', true)), PASSWORD_BCRYPT, ['cost' => 4]);
echo json_encode([
  'PHP bcrypt' => password_hash($password, PASSWORD_BCRYPT, ['cost' => 4]),
  'PHP Argon2i' => password_hash($password, PASSWORD_ARGON2I, ['memory_cost' => 512]),
  'PHP Argon2id' => password_hash($password, PASSWORD_ARGON2ID, ['memory_cost' => 512]),
  'WordPress, from a form' => $wordPress(addslashes($password)),
  'WordPress, from a script' => $wordPress($password),
]);`;

async function run(program: string, flag: string, script: string, password: string): Promise<Hashes> {
  return JSON.parse(await runProgram(program, [flag, script, JSON.stringify(password)]));
}

export const hashesFromPython = (password: string): Promise<Hashes> => run('python3', '-c', PYTHON, password);
export const hashesFromPhp = (password: string): Promise<Hashes> => run('php', '-r', PHP, password);
