import type { Fields } from '../reading/fields';
import { auth0 } from './auth0';
import { clerk } from './clerk';
import { firebase } from './firebase';
import type { Format } from './format';
import { keycloak } from './keycloak';
import { portico } from './portico';
import { supabase } from './supabase';
import { whmcs } from './whmcs';

// The most particular first.
const TABLES = [clerk, supabase, whmcs, portico];
const OBJECTS = [firebase, clerk, supabase, keycloak, auth0];

export function formatOfTable(header: Fields): Format | undefined {
  return TABLES.find((format) => format.recognizes(header));
}

/** Asked for each object, since JSON exports leave out the fields that someone lacks. */
export function formatOfObject(fields: Fields): Format | undefined {
  return OBJECTS.find((format) => format.recognizes(fields));
}
