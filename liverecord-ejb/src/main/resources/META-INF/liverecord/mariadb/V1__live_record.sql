-- LiveRecord's tables, format 1. Times are milliseconds since 1970.
-- The collation keeps apart keys and names that differ only in case, accents or trailing spaces.

CREATE TABLE live_record_update (
    id               bigint AUTO_INCREMENT PRIMARY KEY,
    log_position     bigint,
    numbered_at      bigint,
    transaction_name varchar(255) NOT NULL,
    actor            varchar(1000),
    kind             varchar(32) NOT NULL,
    subject          varchar(1000) NOT NULL,
    record_key       varchar(1000),
    stream           varchar(1000),
    payload          mediumtext
) ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin;

CREATE INDEX live_record_update_position ON live_record_update (log_position, id);

-- The first node to start writes the one row.
CREATE TABLE live_record_head (
    id             integer PRIMARY KEY,
    format_version integer NOT NULL,
    epoch          varchar(64) NOT NULL,
    secret         varchar(64) NOT NULL,
    log_position   bigint NOT NULL
) ENGINE = InnoDB;

CREATE TABLE live_record_receipt (
    receipt_key varchar(64) PRIMARY KEY,
    outcome     varchar(4000) NOT NULL,
    created_at  bigint NOT NULL
) ENGINE = InnoDB CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin;

CREATE INDEX live_record_receipt_age ON live_record_receipt (created_at);
