package io.liverecord.internal.config;

import io.liverecord.internal.Refusal;

/** Every setting, with its default. Names and meanings are part of the public surface. */
@SuppressWarnings("ImmutableEnumChecker") // A format holds only a stateless function.
public enum Setting {
    PATH("path", Format.PATH, "live-record"),
    NAMING("naming", Format.choice("identity", "snake_case"), "identity"),
    ROLES("roles", Format.LIST, ""),
    ALLOWED_ORIGINS("allowed-origins", Format.ORIGINS, ""),
    LOG_RETENTION("log.retention", Format.DURATION, "24h"),
    LOG_POLL_INTERVAL("log.poll-interval", Format.DURATION, "1s"),
    LOG_NOTIFY("log.notify", Format.FLAG, "true"),
    STALL_TIMEOUT("stall-timeout", Format.DURATION, "30s"),
    FEEDS_ACTOR("feeds.actor", Format.FLAG, "false"),
    FEEDS_BATCH("feeds.batch", Format.choice("transaction", "request"), "transaction"),
    FEEDS_BATCH_TIMEOUT("feeds.batch-timeout", Format.DURATION, "30s"),
    INSPECTOR_ROLE("inspector.role", Format.TEXT, ""),
    MESSAGE_SIZE("limits.message-size", Format.SIZE, "1MB"),
    WRITE_SIZE("limits.write-size", Format.SIZE, "16MB"),
    WRITES_PER_TRANSACTION("limits.writes-per-transaction", Format.COUNT, "1000"),
    JSON_DEPTH("limits.json-depth", Format.COUNT, "32"),
    FILTER_CONDITIONS("limits.filter-conditions", Format.COUNT, "200"),
    FILTER_LIST_LENGTH("limits.filter-list-length", Format.COUNT, "10000"),
    FILTER_JOINS("limits.filter-joins", Format.COUNT, "8"),
    INCLUDES("limits.includes", Format.COUNT, "20"),
    SUBSCRIPTIONS_PER_SOCKET("limits.subscriptions-per-socket", Format.COUNT, "10000"),
    RECORDS_PER_SOCKET("limits.records-per-socket", Format.COUNT, "500000"),
    SOCKETS_PER_VIEWER("limits.sockets-per-viewer", Format.COUNT, "2000"),
    ANONYMOUS_SOCKETS("limits.anonymous-sockets", Format.COUNT, "50000"),
    COMMANDS_PER_SECOND("limits.commands-per-second", Format.COUNT, "2000"),
    ROWS_PER_LOAD("limits.rows-per-load", Format.COUNT, "250000"),
    STATEMENT_TIME("limits.statement-time", Format.DURATION, "10s"),
    LOAD_TIME("limits.load-time", Format.DURATION, "60s"),
    CONCURRENT_LOADS("limits.concurrent-loads", Format.COUNT, "4"),
    CHANGES_PER_ROUND("limits.changes-per-round", Format.COUNT, "5000"),
    QUEUE_SIZE("limits.queue-size", Format.SIZE, "8MB");

    static final String PREFIX = "liverecord.";

    private final String key;
    private final Format format;
    private final String fallback;

    Setting(String name, Format format, String fallback) {
        this.key = PREFIX + name;
        this.format = format;
        this.fallback = fallback;
    }

    public String key() {
        return key;
    }

    public String fallback() {
        return fallback;
    }

    Format format() {
        return format;
    }

    public static Refusal tooManyRecords(int limit) {
        return RECORDS_PER_SOCKET.exceeded("A socket may hold " + limit + " records.");
    }

    public static Refusal tooManySubscriptions(int limit) {
        return SUBSCRIPTIONS_PER_SOCKET.exceeded("A socket may have " + limit + " subscriptions.");
    }

    /** The refusal for going past this limit. */
    public Refusal exceeded(String what) {
        return new Refusal(Refusal.Code.LIMIT_EXCEEDED, what + " Ask for less, or raise " + key + " on the server.");
    }
}
