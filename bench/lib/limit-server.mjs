// The least that any server must do to check a session that can be revoked: one prepared read by primary key.
import { createServer } from 'node:http';
import pg from 'pg';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10 });
const read = { name: 'read', text: 'SELECT user_id FROM sessions WHERE id = $1' };

createServer(async (request, response) => {
  const { rows } = await pool.query({ ...read, values: [request.headers.cookie] });
  response.statusCode = rows.length ? 200 : 401;
  response.end(rows[0]?.user_id);
}).listen(Number(process.env.PORT), '127.0.0.1');
