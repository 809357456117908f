-- Optional, for PostgreSQL 13 or later: reports writes that do not pass through JPA. This script only defines
-- functions. Run it in the schema of live_record_update, then call live_record_watch for each table.

-- SQL for the text of a row's key, as LiveRecord writes it in Java.
CREATE OR REPLACE FUNCTION live_record_key_sql(source regclass, row_name text, key_columns text[]) RETURNS text
LANGUAGE plpgsql STABLE AS $$
DECLARE
    key_column text;
    column_type regtype;
    template text;
    parts text[] := '{}';
BEGIN
    FOREACH key_column IN ARRAY key_columns LOOP
        SELECT CASE t.typtype WHEN 'd' THEN t.typbasetype WHEN 'e' THEN 'text'::regtype::oid ELSE t.oid END
        INTO column_type
        FROM pg_attribute a JOIN pg_type t ON t.oid = a.atttypid
        WHERE a.attrelid = source AND a.attname = key_column AND a.attnum > 0;
        IF NOT FOUND THEN
            RAISE EXCEPTION 'The table % has no column %.', source, quote_ident(key_column);
        END IF;
        template := CASE
            WHEN column_type = ANY ('{smallint,integer,bigint,text,varchar,uuid,boolean}'::regtype[]) THEN '%s.%I::text'
            WHEN column_type = 'bpchar'::regtype THEN 'textin(bpcharout(%s.%I))'
            WHEN column_type = 'numeric'::regtype THEN 'trim_scale(%s.%I)::text'
            WHEN column_type = 'date'::regtype THEN 'to_char(%s.%I::timestamp, ''YYYY-MM-DD'')'
        END;
        IF template IS NULL THEN
            RAISE EXCEPTION 'A key of type % cannot be reported.', column_type
                USING HINT = 'Name no key column, to report each write as a change of the whole model.';
        END IF;
        IF cardinality(key_columns) > 1 THEN
            template := 'replace(replace(' || template || ', ''~'', ''~0''), '','', ''~1'')';
        END IF;
        parts := parts || format(template, row_name, key_column);
    END LOOP;
    RETURN array_to_string(parts, ' || '','' || ');
END $$;

-- Each table gets a function of its own, so that no row pays for dynamic SQL.
CREATE OR REPLACE FUNCTION live_record_attach(source regclass, entity text, key_columns text[], of_owner boolean)
RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
    home regnamespace := (SELECT relnamespace FROM pg_class WHERE oid = 'live_record_update'::regclass);
    label text := 'live_record_' || left(md5(concat_ws(' ', source, entity, of_owner)), 16);
    keyed boolean := cardinality(key_columns) > 0;
    body text := format($body$
        DECLARE
            old_key text;
            new_key text;
        BEGIN
            IF TG_LEVEL = 'ROW' THEN
                old_key := %3$s;
                new_key := %4$s;
            END IF;
            IF TG_LEVEL = 'STATEMENT' OR octet_length(old_key) > 1000 OR octet_length(new_key) > 1000 THEN
                INSERT INTO %1$s.live_record_update (transaction_name, kind, subject)
                VALUES ('pg-' || txid_current(), 'MODEL', %2$L);
                RETURN NULL;
            END IF;
            IF old_key IS NOT NULL AND old_key IS DISTINCT FROM new_key THEN
                INSERT INTO %1$s.live_record_update (transaction_name, kind, subject, record_key)
                VALUES ('pg-' || txid_current(), %5$L, %2$L, old_key);
            END IF;
            IF new_key IS NOT NULL THEN
                INSERT INTO %1$s.live_record_update (transaction_name, kind, subject, record_key)
                VALUES ('pg-' || txid_current(), CASE WHEN old_key = new_key THEN 'UPDATE' ELSE %6$L END, %2$L, new_key);
            END IF;
            RETURN NULL;
        END $body$,
        home,
        entity,
        CASE WHEN keyed THEN live_record_key_sql(source, 'OLD', key_columns) ELSE 'NULL' END,
        CASE WHEN keyed THEN live_record_key_sql(source, 'NEW', key_columns) ELSE 'NULL' END,
        CASE WHEN of_owner THEN 'UPDATE' ELSE 'DESTROY' END,
        CASE WHEN of_owner THEN 'UPDATE' ELSE 'CREATE' END);
BEGIN
    IF coalesce(entity, '') = '' THEN
        RAISE EXCEPTION 'Name the entity that the table % belongs to.', source;
    END IF;
    EXECUTE format('DROP FUNCTION IF EXISTS %s.%I() CASCADE', home, label);
    -- It runs as its owner, so other programs need no right to the log.
    EXECUTE format('CREATE FUNCTION %s.%I() RETURNS trigger LANGUAGE plpgsql'
        ' SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS %L', home, label, body);
    EXECUTE format('REVOKE ALL ON FUNCTION %s.%I() FROM PUBLIC', home, label);
    EXECUTE format('CREATE TRIGGER %I AFTER INSERT OR UPDATE OR DELETE ON %s FOR EACH %s EXECUTE FUNCTION %s.%I()',
        label, source, CASE WHEN keyed THEN 'ROW' ELSE 'STATEMENT' END, home, label);
    EXECUTE format('CREATE TRIGGER %I AFTER TRUNCATE ON %s EXECUTE FUNCTION %s.%I()',
        label || '_truncate', source, home, label);
END $$;

-- For an entity's own table. The entity is the JPA name of the root of its hierarchy. The columns of a composite id
-- come in the alphabetical order of their Java names.
CREATE OR REPLACE FUNCTION live_record_watch(source regclass, entity text, VARIADIC key_columns text[] DEFAULT '{}')
RETURNS void LANGUAGE sql SET search_path FROM CURRENT AS $$
    SELECT live_record_attach(source, entity, key_columns, false)
$$;

-- For a join, collection, secondary or subclass table: each write is an update of the record that the columns name.
CREATE OR REPLACE FUNCTION live_record_watch_owner(source regclass, entity text, VARIADIC key_columns text[] DEFAULT '{}')
RETURNS void LANGUAGE sql SET search_path FROM CURRENT AS $$
    SELECT live_record_attach(source, entity, key_columns, true)
$$;

CREATE OR REPLACE FUNCTION live_record_unwatch(source regclass) RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    reporter regprocedure;
BEGIN
    FOR reporter IN
        SELECT DISTINCT tgfoid FROM pg_trigger WHERE tgrelid = source AND tgname ~ '^live_record_[0-9a-f]{16}$'
    LOOP
        EXECUTE format('DROP FUNCTION %s CASCADE', reporter);
    END LOOP;
END $$;
