-- Prisma's schema language has no functions or expression indexes. They keep every name searchable,
-- whichever code wrote it, and need no extension.

-- A name's words, without case or accents. Japanese and Chinese have no spaces, so each character is a word.
CREATE FUNCTION name_words(name text) RETURNS tsvector
LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 1000 AS $$
BEGIN
  name := left(name, 200);
  IF octet_length(name) > length(name) THEN
    name := normalize(regexp_replace(normalize(name, NFKD), '[\u0300-\u036f’]', '', 'g'), NFC);
    name := regexp_replace(translate(name, 'đĐøØłŁı・', 'ddoolli '), '[\u3040-\u9fff]', ' \& ', 'g');
  END IF;
  RETURN array_to_tsvector(array_remove(string_to_array(
    translate(lower(name), '!"#$%&()*+,-./:;<=>?@[\]^_`{|}~''', repeat(' ', 31)), ' '), ''));
END $$;

-- Matches the names in which each typed word begins some word.
CREATE FUNCTION name_query(typed text) RETURNS tsquery
LANGUAGE sql IMMUTABLE STRICT PARALLEL SAFE
RETURN (SELECT string_agg('''' || word || ''':*', ' & ') FROM unnest(tsvector_to_array(name_words(typed))) word)::tsquery;

CREATE INDEX "users_name_words_idx" ON "users" USING gin (name_words("name"));
