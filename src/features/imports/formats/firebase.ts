import { firebaseHash } from '../firebase-config';
import { refuseFile, skipRow } from '../problems';
import type { Format } from './format';

export const firebase: Format = {
  name: 'firebase',
  recognizes: (fields) => fields.has('localId'),
  read(fields, { firebase: config }) {
    const [email, phone, hash] = [
      fields.text('email'),
      fields.text('phoneNumber'),
      fields.text('passwordHash'),
    ];
    if (!email && !phone && fields.list('providerUserInfo').length === 0) skipRow('notAPerson');
    return {
      email,
      emailVerified: fields.flag('emailVerified'),
      phone,
      // Firebase takes a number only with the code that it sent there.
      phoneVerified: true,
      name: fields.text('displayName'),
      active: !fields.flag('disabled'),
      passwordHash:
        hash && firebaseHash(config ?? refuseFile('firebaseConfig'), fields.text('salt') ?? '', hash),
      losesFactor: fields.list('mfaInfo').length > 0,
    };
  },
};
