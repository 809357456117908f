-- What postgresql.sql says, for MariaDB. The text columns have the default collation, which ignores case and accents.
CREATE TABLE team (id bigint PRIMARY KEY, name varchar(99) NOT NULL, listed boolean NOT NULL, rev bigint, tenant varchar(9));
CREATE TABLE membership (
    id varchar(99) PRIMARY KEY, team_id bigint NOT NULL REFERENCES team (id), person varchar(99) NOT NULL,
    trusted boolean NOT NULL, rev bigint, tenant varchar(9), UNIQUE (team_id, person));
CREATE TABLE auditor (id varchar(99) PRIMARY KEY, rev bigint);
CREATE TABLE account (
    id bigint PRIMARY KEY, team_id bigint NOT NULL REFERENCES team (id), name varchar(99) NOT NULL, balance bigint NOT NULL,
    grade integer, vault boolean NOT NULL, secret varchar(99), rev bigint, tenant varchar(9));
CREATE TABLE posting (
    id bigint PRIMARY KEY, account_id bigint NOT NULL REFERENCES account (id), amount bigint NOT NULL, rev bigint,
    seal varchar(99), tenant varchar(9));
CREATE TABLE item (id bigint PRIMARY KEY, shelf integer NOT NULL, stock bigint NOT NULL, body mediumtext NOT NULL);
CREATE TABLE invoice (
    id bigint PRIMARY KEY, team_id bigint NOT NULL, title varchar(99), priority integer, score integer NOT NULL,
    draft boolean NOT NULL, rev bigint, seal varchar(99), tenant varchar(9), INDEX (team_id, score DESC, id));
CREATE TABLE memo LIKE invoice;
CREATE TABLE receipt LIKE invoice;
ALTER TABLE invoice ADD FOREIGN KEY (team_id) REFERENCES team (id);
ALTER TABLE memo ADD FOREIGN KEY (team_id) REFERENCES team (id);
ALTER TABLE receipt ADD FOREIGN KEY (team_id) REFERENCES team (id);

-- ON DELETE CASCADE would fire no trigger.
CREATE TRIGGER take_postings BEFORE DELETE ON account FOR EACH ROW DELETE FROM posting WHERE account_id = OLD.id;

-- MariaDB has no shared advisory lock, so each team has a row to lock.
CREATE TABLE team_lock (id bigint PRIMARY KEY) SELECT seq AS id FROM seq_1_to_99;

CREATE FUNCTION share_team(team bigint) RETURNS integer
BEGIN
    SELECT id INTO team FROM team_lock WHERE id = team LOCK IN SHARE MODE;
    RETURN 1;
END;

CREATE FUNCTION own_team(team bigint) RETURNS integer
BEGIN
    SELECT id INTO team FROM team_lock WHERE id = team FOR UPDATE;
    RETURN 1;
END;

-- System versioning is the one way to learn a row's transaction.
CREATE SEQUENCE revs;
CREATE TABLE history (
    rev bigint PRIMARY KEY, source varchar(99) NOT NULL, id varchar(99) NOT NULL, content text,
    tx bigint unsigned GENERATED ALWAYS AS ROW START, tx_end bigint unsigned GENERATED ALWAYS AS ROW END INVISIBLE,
    PERIOD FOR SYSTEM_TIME (tx, tx_end)) WITH SYSTEM VERSIONING;

FOR source IN (
    SELECT table_name AS name, GROUP_CONCAT(
        '''', column_name, ''', NEW.', column_name, IF(column_type = 'tinyint(1)', ' <> 0', '')) AS members
    FROM information_schema.columns WHERE table_schema = DATABASE()
    AND table_name IN ('team', 'membership', 'auditor', 'account', 'posting', 'invoice', 'memo', 'receipt')
    GROUP BY table_name
) DO
    SET @insert = CONCAT('INSERT INTO history (rev, source, id, content) VALUES (');
    SET @remember = CONCAT(' ON ', source.name, ' FOR EACH ROW BEGIN SET NEW.rev = NEXTVAL(revs); ',
        CASE
            WHEN source.name IN ('team', 'auditor') THEN ''
            WHEN source.name = 'posting'
                THEN 'SET NEW.tenant = COALESCE(NEW.tenant, (SELECT tenant FROM account WHERE id = NEW.account_id)); '
            ELSE 'SET NEW.tenant = COALESCE(NEW.tenant, (SELECT tenant FROM team WHERE id = NEW.team_id)); '
        END,
        IF(source.name = 'account', 'SET NEW.secret = CONCAT(''secret-'', NEW.rev); ', ''),
        @insert, 'NEW.rev, ''', source.name, ''', NEW.id, JSON_OBJECT(', source.members, ')); END');
    EXECUTE IMMEDIATE CONCAT('CREATE TRIGGER ', source.name, '_inserted BEFORE INSERT', @remember);
    EXECUTE IMMEDIATE CONCAT('CREATE TRIGGER ', source.name, '_updated BEFORE UPDATE', @remember);
    EXECUTE IMMEDIATE CONCAT('CREATE TRIGGER ', source.name, '_deleted BEFORE DELETE ON ', source.name,
        ' FOR EACH ROW ', @insert, 'NEXTVAL(revs), ''', source.name, ''', OLD.id, NULL)');
END FOR;

CREATE FUNCTION access(viewer varchar(99), of_team bigint) RETURNS integer READS SQL DATA
RETURN GREATEST(
    COALESCE((SELECT 2 FROM auditor WHERE id = viewer), 0),
    COALESCE((SELECT 1 + trusted FROM membership WHERE team_id = of_team AND person = viewer), 0),
    (SELECT listed FROM team WHERE id = of_team));

CALL live_record_watch('posting', 'Posting', 'id');
CALL live_record_watch('account', 'Account', 'id');
CALL live_record_watch('item', 'Item', 'id');
CALL live_record_watch('membership', 'Membership', 'id');
CALL live_record_watch('invoice', 'Invoice', 'id');
CALL live_record_watch('memo', 'Memo', 'id');
CALL live_record_watch('receipt', 'Receipt', 'id');

-- All but the postings are watched for the tests' own SQL only. Else the trigger would cover up a fault in JPA capture.
FOR watch IN (
    SELECT trigger_name, event_manipulation, event_object_table, action_statement FROM information_schema.triggers
    WHERE trigger_schema = DATABASE() AND trigger_name LIKE 'live_record%' AND event_object_table <> 'posting'
) DO
    EXECUTE IMMEDIATE CONCAT('CREATE OR REPLACE TRIGGER ', watch.trigger_name, ' AFTER ', watch.event_manipulation,
        ' ON ', watch.event_object_table, ' FOR EACH ROW IF @tests THEN ', watch.action_statement, '; END IF');
END FOR
