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

-- Has a trigger fire under session_replication_role = replica, which loaders and logical replication set.
CREATE OR REPLACE FUNCTION live_record_enable(source regclass, trigger_name text, firing text) RETURNS void
LANGUAGE plpgsql AS $$
BEGIN
    EXECUTE format('ALTER TABLE %s ENABLE %s TRIGGER %I',
        source, CASE firing WHEN 'ALWAYS' THEN 'ALWAYS' ELSE 'REPLICA' END, trigger_name);
EXCEPTION WHEN insufficient_privilege THEN
    RAISE WARNING 'Writes to % under session_replication_role = replica will not be reported.', source
        USING HINT = 'Watch the table as its owner.';
END $$;

-- Reports partitions that are attached, detached or dropped, and gives each new one the trigger for TRUNCATE. Only
-- an event trigger hears of these, and only a superuser may create one.
CREATE OR REPLACE FUNCTION live_record_follow_partitions(source regclass, entity text, home regnamespace, label text)
RETURNS void LANGUAGE plpgsql AS $$
DECLARE
    follower text := label || '_partitions';
    body text := format($body$
        DECLARE
            reporter oid := to_regprocedure(%5$L);
            root regclass := (SELECT tgrelid FROM pg_trigger WHERE tgfoid = reporter AND tgname = %3$L AND tgparentid = 0);
            part regclass;
            has_left boolean;
            changed boolean := false;
        BEGIN
            IF TG_EVENT = 'sql_drop' THEN
                changed := root IS NOT NULL AND EXISTS (SELECT FROM pg_event_trigger_dropped_objects()
                    WHERE object_type = 'trigger' AND address_names[3] = %4$L);
            ELSIF root IS NOT NULL THEN
                -- One partition at a time, because the ALTER TABLE below runs this function again for the rest.
                -- The query walks the catalog, since pg_partition_tree would lock the table during any table's DDL.
                LOOP
                    WITH RECURSIVE tree(relid) AS (
                        SELECT root::oid UNION SELECT inhrelid FROM pg_inherits JOIN tree ON inhparent = relid
                    )
                    SELECT coalesce(c.oid, t.tgrelid), c.oid IS NULL INTO part, has_left
                    FROM (SELECT oid FROM pg_class JOIN tree ON oid = relid WHERE relkind <> 'f') c
                    FULL JOIN (SELECT tgrelid FROM pg_trigger WHERE tgfoid = reporter AND tgname = %4$L) t
                        ON t.tgrelid = c.oid
                    WHERE c.oid IS NULL OR t.tgrelid IS NULL LIMIT 1;
                    EXIT WHEN NOT FOUND;
                    -- A partition that has just been created is empty.
                    changed := TG_TAG = 'ALTER TABLE';
                    IF has_left THEN
                        EXECUTE format('DROP TRIGGER %%I ON %%s', %4$L, part);
                    ELSE
                        EXECUTE format('CREATE TRIGGER %%I AFTER TRUNCATE ON %%s EXECUTE FUNCTION %%s', %4$L, part, %5$L);
                        EXECUTE format('ALTER TABLE %%s ENABLE ALWAYS TRIGGER %%I', part, %4$L);
                    END IF;
                END LOOP;
            END IF;
            IF changed THEN
                INSERT INTO %1$s.live_record_update (transaction_name, kind, subject)
                VALUES ('pg-' || txid_current(), 'MODEL', %2$L);
            END IF;
        END $body$,
        home, entity, label, label || '_truncate', format('%s.%I()', home, label));
BEGIN
    EXECUTE format('CREATE FUNCTION %s.%I() RETURNS event_trigger LANGUAGE plpgsql'
        ' SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS %L', home, follower, body);
    EXECUTE format('REVOKE ALL ON FUNCTION %s.%I() FROM PUBLIC', home, follower);
    EXECUTE format('CREATE EVENT TRIGGER %I ON ddl_command_end WHEN TAG IN (''CREATE TABLE'', ''ALTER TABLE'')'
        ' EXECUTE FUNCTION %s.%I()', label || '_' || home::oid, home, follower);
    EXECUTE format('CREATE EVENT TRIGGER %I ON sql_drop WHEN TAG IN (''DROP TABLE'') EXECUTE FUNCTION %s.%I()',
        label || '_' || home::oid || '_drop', home, follower);
EXCEPTION WHEN insufficient_privilege THEN
    RAISE WARNING 'Partitions of % that are attached, detached or dropped will not be reported.', source
        USING HINT = 'Watch the table as a superuser, or truncate a partition before it goes and watch the table again after one has come.';
END $$;

-- Each table gets a function of its own, so that no row pays for dynamic SQL.
CREATE OR REPLACE FUNCTION live_record_attach(source regclass, entity text, key_columns text[], of_owner boolean)
RETURNS void LANGUAGE plpgsql SET search_path FROM CURRENT AS $$
DECLARE
    home regnamespace := (SELECT relnamespace FROM pg_class WHERE oid = 'live_record_update'::regclass);
    label text := 'live_record_' || left(md5(concat_ws(' ', source, entity, of_owner)), 16);
    keyed boolean := cardinality(key_columns) > 0;
    partitioned boolean := (SELECT relkind = 'p' FROM pg_class WHERE oid = source);
    by_row boolean := keyed OR partitioned;
    part regclass;
    body text := format($body$
        DECLARE
            old_key text;
            new_key text;
        BEGIN
            -- A row without keys reports the whole model, and once is enough for a transaction.
            IF TG_LEVEL = 'ROW' AND %7$L THEN
                IF current_setting(%8$L, true) IS DISTINCT FROM txid_current()::text THEN
                    PERFORM set_config(%8$L, txid_current()::text, true);
                    INSERT INTO %1$s.live_record_update (transaction_name, kind, subject)
                    VALUES ('pg-' || txid_current(), 'MODEL', %2$L);
                END IF;
                RETURN NULL;
            END IF;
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
        CASE WHEN of_owner THEN 'UPDATE' ELSE 'CREATE' END,
        NOT keyed,
        'live_record.' || label);
BEGIN
    IF coalesce(entity, '') = '' THEN
        RAISE EXCEPTION 'Name the entity that the table % belongs to.', source;
    END IF;
    EXECUTE format('DROP FUNCTION IF EXISTS %1$s.%2$I(), %1$s.%3$I() CASCADE', home, label || '_partitions', label);
    -- It runs as its owner, so other programs need no right to the log.
    EXECUTE format('CREATE FUNCTION %s.%I() RETURNS trigger LANGUAGE plpgsql'
        ' SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS %L', home, label, body);
    EXECUTE format('REVOKE ALL ON FUNCTION %s.%I() FROM PUBLIC', home, label);
    -- A partition inherits the row triggers of its table, and no statement trigger.
    EXECUTE format('CREATE TRIGGER %I AFTER INSERT OR UPDATE OR DELETE ON %s FOR EACH %s EXECUTE FUNCTION %s.%I()',
        label, source, CASE WHEN by_row THEN 'ROW' ELSE 'STATEMENT' END, home, label);
    IF by_row THEN
        PERFORM live_record_enable(source, label, 'ALWAYS');
    ELSE
        -- Logical replication fires only row triggers.
        EXECUTE format('CREATE TRIGGER %I AFTER INSERT OR UPDATE OR DELETE ON %s FOR EACH ROW EXECUTE FUNCTION %s.%I()',
            label || '_replica', source, home, label);
        PERFORM live_record_enable(source, label || '_replica', 'REPLICA');
    END IF;
    FOR part IN SELECT source UNION SELECT relid FROM pg_partition_tree(source) JOIN pg_class c ON c.oid = relid
        WHERE c.relkind <> 'f'
    LOOP
        EXECUTE format('CREATE TRIGGER %I AFTER TRUNCATE ON %s EXECUTE FUNCTION %s.%I()',
            label || '_truncate', part, home, label);
        PERFORM live_record_enable(part, label || '_truncate', 'ALWAYS');
    END LOOP;
    IF partitioned THEN
        PERFORM live_record_follow_partitions(source, entity, home, label);
    END IF;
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
    home regnamespace;
    label text;
BEGIN
    FOR home, label IN
        SELECT DISTINCT pronamespace, proname FROM pg_trigger JOIN pg_proc p ON p.oid = tgfoid
        WHERE tgrelid = source AND tgname ~ '^live_record_[0-9a-f]{16}$'
    LOOP
        EXECUTE format('DROP FUNCTION IF EXISTS %1$s.%2$I(), %1$s.%3$I() CASCADE', home, label || '_partitions', label);
    END LOOP;
END $$;
