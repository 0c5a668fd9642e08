-- Prisma's schema language has no functions or expression indexes. They keep every name searchable,
-- whichever code wrote it, and need no extension.

-- A name's words, without case or accents. Japanese and Chinese have no spaces, so each character is a word.
CREATE FUNCTION name_words(name text) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT COST 1000 AS $$
BEGIN
  name := left(name, 200);
  IF octet_length(name) > length(name) THEN
    name := normalize(regexp_replace(normalize(name, NFKD), '[\u0300-\u036f’]', '', 'g'), NFC);
    name := regexp_replace(translate(name, 'đĐøØłŁı・', 'ddoolli '), '[\u3040-\u9fff]', ' \& ', 'g');
  END IF;
  RETURN array_remove(string_to_array(
    translate(lower(name), '!"#$%&()*+,-./:;<=>?@[\]^_`{|}~''', repeat(' ', 31)), ' '), '');
END $$;

-- Every beginning of every word. An index answers a whole key several times faster than a prefix.
CREATE FUNCTION word_beginnings(words text[]) RETURNS text[]
LANGUAGE plpgsql IMMUTABLE STRICT COST 1000 AS $$
DECLARE
  word text;
  beginnings text[] := '{}';
BEGIN
  FOREACH word IN ARRAY words LOOP
    FOR size IN 1..length(word) LOOP
      beginnings := array_append(beginnings, left(word, size));
    END LOOP;
  END LOOP;
  RETURN beginnings;
END $$;

CREATE INDEX "users_name_words_idx" ON "users" USING gin (word_beginnings(name_words("name")));
