CREATE TABLE team (id bigint PRIMARY KEY, name text NOT NULL, listed boolean NOT NULL, rev bigint);
CREATE TABLE membership (
    id text PRIMARY KEY, team_id bigint NOT NULL REFERENCES team, person text NOT NULL, trusted boolean NOT NULL, rev bigint,
    UNIQUE (team_id, person));
CREATE TABLE auditor (id text PRIMARY KEY, rev bigint);
CREATE TABLE account (
    id bigint PRIMARY KEY, team_id bigint NOT NULL REFERENCES team, name text NOT NULL, balance bigint NOT NULL,
    grade integer, vault boolean NOT NULL, secret text, rev bigint);
CREATE TABLE posting (
    id bigint PRIMARY KEY, account_id bigint NOT NULL REFERENCES account ON DELETE CASCADE, amount bigint NOT NULL, rev bigint,
    seal text);
CREATE TABLE item (id bigint PRIMARY KEY, shelf integer NOT NULL, stock bigint NOT NULL, body text NOT NULL);
CREATE TABLE invoice (
    id bigint PRIMARY KEY, team_id bigint NOT NULL REFERENCES team, title text, priority integer, score integer NOT NULL,
    draft boolean NOT NULL, rev bigint, seal text);
CREATE INDEX ON invoice (team_id, score DESC, id);
CREATE TABLE memo (LIKE invoice INCLUDING ALL, FOREIGN KEY (team_id) REFERENCES team);
CREATE TABLE receipt (LIKE invoice INCLUDING ALL, FOREIGN KEY (team_id) REFERENCES team);
CREATE INDEX ON account (team_id);
CREATE INDEX ON posting (account_id);
CREATE INDEX ON item (shelf);

-- The checker's own record of every committed version, which owes nothing to LiveRecord. A deletion has no content.
CREATE SEQUENCE revs;
CREATE TABLE history (rev bigint PRIMARY KEY, tx bigint NOT NULL, source text NOT NULL, id text NOT NULL, content jsonb);

CREATE FUNCTION remember() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF TG_OP = 'DELETE' THEN
        INSERT INTO history VALUES (nextval('revs'), txid_current(), TG_TABLE_NAME, OLD.id, NULL);
        RETURN OLD;
    END IF;
    NEW.rev := nextval('revs');
    IF TG_TABLE_NAME = 'posting' THEN
        NEW.tenant := coalesce(NEW.tenant, (SELECT tenant FROM account WHERE id = NEW.account_id));
    ELSIF TG_TABLE_NAME NOT IN ('team', 'auditor') THEN
        NEW.tenant := coalesce(NEW.tenant, (SELECT tenant FROM team WHERE id = NEW.team_id));
    END IF;
    IF TG_TABLE_NAME = 'account' THEN
        NEW.secret := 'secret-' || NEW.rev;
    END IF;
    INSERT INTO history VALUES (NEW.rev, txid_current(), TG_TABLE_NAME, NEW.id, to_jsonb(NEW));
    RETURN NEW;
END $$;

DO $$
DECLARE
    source text;
BEGIN
    FOREACH source IN ARRAY ARRAY['team', 'membership', 'auditor', 'account', 'posting', 'invoice', 'memo', 'receipt'] LOOP
        IF source <> 'auditor' THEN
            EXECUTE format('ALTER TABLE %I ADD tenant text', source);
        END IF;
        EXECUTE format(
            'CREATE TRIGGER remember BEFORE INSERT OR UPDATE OR DELETE ON %I FOR EACH ROW EXECUTE FUNCTION remember()', source);
    END LOOP;
END $$;

-- The policies, said again: 0 hides a team, 1 shows it, and 2 shows its accounts' secrets too.
CREATE FUNCTION access(viewer text, of_team bigint) RETURNS integer LANGUAGE sql STABLE AS $$
    SELECT greatest(
        (SELECT 2 FROM auditor WHERE id = viewer),
        (SELECT 1 + trusted::integer FROM membership WHERE team_id = of_team AND person = viewer),
        (SELECT listed::integer FROM team WHERE id = of_team))
$$;

-- Writers share a team's lock, and a change of rights has it alone.
CREATE FUNCTION share_team(team bigint) RETURNS integer LANGUAGE sql AS 'SELECT 1 FROM pg_advisory_xact_lock_shared(team)';
CREATE FUNCTION own_team(team bigint) RETURNS integer LANGUAGE sql AS 'SELECT 1 FROM pg_advisory_xact_lock(team)';

SELECT live_record_watch('posting', 'Posting', 'id');
SELECT live_record_watch('account', 'Account', 'id');
SELECT live_record_watch('item', 'Item', 'id');
SELECT live_record_watch('membership', 'Membership', 'id');
SELECT live_record_watch('invoice', 'Invoice', 'id');
SELECT live_record_watch('memo', 'Memo', 'id');
SELECT live_record_watch('receipt', 'Receipt', 'id');

-- All but the postings are watched for the tests' own SQL only. Else the trigger would cover up a fault in JPA capture.
DO $$
DECLARE
    definition text;
BEGIN
    FOR definition IN
        SELECT pg_get_triggerdef(oid) FROM pg_trigger
        WHERE tgrelid <> 'posting'::regclass AND tgname ~ '^live_record_[0-9a-f]+$'
    LOOP
        EXECUTE replace(replace(definition, 'CREATE TRIGGER', 'CREATE OR REPLACE TRIGGER'),
            'EXECUTE FUNCTION', 'WHEN (current_setting(''application_name'') = ''tests'') EXECUTE FUNCTION');
    END LOOP;
END $$;
