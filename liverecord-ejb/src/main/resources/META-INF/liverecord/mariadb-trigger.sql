-- Optional, for MariaDB 10.11 or later: reports writes that do not pass through JPA. This script only defines
-- procedures. Run it in the database of live_record_update, then call live_record_watch for each table.

DELIMITER //

CREATE OR REPLACE PROCEDURE live_record_refuse(reason text CHARACTER SET utf8mb4) SQL SECURITY INVOKER
BEGIN
    SIGNAL SQLSTATE '45000' SET MESSAGE_TEXT = reason;
END //

-- SQL for the text of a row's key, as LiveRecord writes it in Java.
CREATE OR REPLACE PROCEDURE live_record_key_sql(
    source varchar(64) CHARACTER SET utf8mb4, row_name char(3), key_columns text CHARACTER SET utf8mb4,
    OUT key_sql text CHARACTER SET utf8mb4)
SQL SECURITY INVOKER
BEGIN
    DECLARE parts integer DEFAULT CHAR_LENGTH(key_columns) - CHAR_LENGTH(REPLACE(key_columns, ',', '')) + 1;
    DECLARE key_column, key_type, part text CHARACTER SET utf8mb4;
    FOR place IN 1 .. parts DO
        SET key_column = TRIM(SUBSTRING_INDEX(SUBSTRING_INDEX(key_columns, ',', place), ',', -1));
        SELECT MAX(column_type) INTO key_type FROM information_schema.columns
        WHERE table_schema = DATABASE() AND table_name = source AND column_name = key_column;
        IF key_type IS NULL THEN
            CALL live_record_refuse(CONCAT('The table ', source, ' has no column ', key_column, '.'));
        END IF;
        SET part = CONCAT(row_name, '.`', REPLACE(key_column, '`', '``'), '`');
        SET part = CASE
            WHEN key_type IN ('bit(1)', 'tinyint(1)')
                THEN CONCAT('ELT(1 + (', part, ' <> 0), ''false'', ''true'')')
            WHEN key_type RLIKE '^(tiny|small|medium|big)?int' THEN CONCAT(part, ' + 0')
            WHEN key_type RLIKE '^decimal[(][0-9]+,0[)]' THEN CONCAT(part, ' + 0')
            WHEN key_type RLIKE '^decimal'
                THEN CONCAT('TRIM(TRAILING ''.'' FROM TRIM(TRAILING ''0'' FROM ', part, ' + 0))')
            WHEN key_type RLIKE '^(char|varchar|enum|uuid$|date$)' THEN part
        END;
        IF part IS NULL THEN
            CALL live_record_refuse(CONCAT('A key of type ', key_type, ' cannot be reported.',
                ' Name no key column, to report each write as a change of the whole model.'));
        END IF;
        SET part = CONCAT('CONVERT(', part, ' USING utf8mb4)');
        IF parts > 1 THEN
            SET part = CONCAT('REPLACE(REPLACE(', part, ', ''~'', ''~0''), '','', ''~1'')');
        END IF;
        SET key_sql = CONCAT_WS(', '','', ', key_sql, part);
    END FOR;
    SET key_sql = CONCAT('CONCAT(', key_sql, ')');
END //

-- What each trigger calls. MariaDB does not tell a transaction its name, so the rows are named by their connection.
CREATE OR REPLACE PROCEDURE live_record_report(
    entity varchar(1000) CHARACTER SET utf8mb4, of_owner boolean, keyed boolean,
    old_key text CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin,
    new_key text CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin)
SQL SECURITY INVOKER
BEGIN
    DECLARE writer varchar(255) DEFAULT CONCAT('mariadb-', CONNECTION_ID());
    IF NOT keyed OR OCTET_LENGTH(old_key) > 1000 OR OCTET_LENGTH(new_key) > 1000 THEN
        INSERT INTO live_record_update (transaction_name, kind, subject) VALUES (writer, 'MODEL', entity);
    ELSE
        IF old_key IS NOT NULL AND NOT old_key <=> new_key THEN
            INSERT INTO live_record_update (transaction_name, kind, subject, record_key)
            VALUES (writer, IF(of_owner, 'UPDATE', 'DESTROY'), entity, old_key);
        END IF;
        IF new_key IS NOT NULL THEN
            INSERT INTO live_record_update (transaction_name, kind, subject, record_key)
            VALUES (writer, IF(of_owner OR old_key <=> new_key, 'UPDATE', 'CREATE'), entity, new_key);
        END IF;
    END IF;
END //

-- A trigger runs as its creator, so other programs need no right to the log.
CREATE OR REPLACE PROCEDURE live_record_attach(
    source varchar(64) CHARACTER SET utf8mb4, entity varchar(1000) CHARACTER SET utf8mb4,
    key_columns text CHARACTER SET utf8mb4, of_owner boolean)
SQL SECURITY INVOKER
BEGIN
    DECLARE keyed boolean DEFAULT COALESCE(key_columns, '') <> '';
    DECLARE label text DEFAULT CONCAT('live_record_', LEFT(MD5(CONCAT_WS(' ', source, entity, of_owner)), 16));
    DECLARE old_key, new_key, table_engine text CHARACTER SET utf8mb4;
    IF COALESCE(entity, '') = '' THEN
        CALL live_record_refuse(CONCAT('Name the entity that the table ', source, ' belongs to.'));
    END IF;
    SELECT MAX(engine) INTO table_engine FROM information_schema.tables
    WHERE table_schema = DATABASE() AND table_name = source;
    IF NOT table_engine <=> 'InnoDB' THEN
        CALL live_record_refuse(CONCAT('The database ', DATABASE(), ' has no InnoDB table ', source, '.'));
    END IF;
    IF keyed THEN
        CALL live_record_key_sql(source, 'OLD', key_columns, old_key);
        CALL live_record_key_sql(source, 'NEW', key_columns, new_key);
    END IF;
    FOR writes IN (SELECT 'insert' AS event UNION SELECT 'update' UNION SELECT 'delete') DO
        -- The entity's name is in hexadecimal, which means the same under every sql_mode.
        EXECUTE IMMEDIATE CONCAT('CREATE OR REPLACE TRIGGER ', label, '_', writes.event,
            ' AFTER ', writes.event, ' ON `', REPLACE(source, '`', '``'), '`',
            ' FOR EACH ROW CALL live_record_report(_utf8mb4 X''', HEX(entity), ''', ', of_owner, ', ', keyed, ', ',
            IF(keyed AND writes.event <> 'insert', old_key, 'NULL'), ', ',
            IF(keyed AND writes.event <> 'delete', new_key, 'NULL'), ')');
    END FOR;
END //

-- For an entity's own table. The entity is the JPA name of the root of its hierarchy. The columns of a composite id
-- come in one text, separated by commas, in the alphabetical order of their Java names.
CREATE OR REPLACE PROCEDURE live_record_watch(
    source varchar(64) CHARACTER SET utf8mb4, entity varchar(1000) CHARACTER SET utf8mb4,
    key_columns text CHARACTER SET utf8mb4)
SQL SECURITY INVOKER
CALL live_record_attach(source, entity, key_columns, FALSE) //

-- For a join, collection, secondary or subclass table: each write is an update of the record that the columns name.
CREATE OR REPLACE PROCEDURE live_record_watch_owner(
    source varchar(64) CHARACTER SET utf8mb4, entity varchar(1000) CHARACTER SET utf8mb4,
    key_columns text CHARACTER SET utf8mb4)
SQL SECURITY INVOKER
CALL live_record_attach(source, entity, key_columns, TRUE) //

CREATE OR REPLACE PROCEDURE live_record_unwatch(source varchar(64) CHARACTER SET utf8mb4) SQL SECURITY INVOKER
BEGIN
    FOR watch IN (
        SELECT trigger_name FROM information_schema.triggers
        WHERE event_object_schema = DATABASE() AND event_object_table = source
        AND trigger_name RLIKE '^live_record_[0-9a-f]{16}_(insert|update|delete)$'
    ) DO
        EXECUTE IMMEDIATE CONCAT('DROP TRIGGER ', watch.trigger_name);
    END FOR;
END //

DELIMITER ;
