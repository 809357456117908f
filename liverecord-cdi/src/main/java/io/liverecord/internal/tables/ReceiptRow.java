package io.liverecord.internal.tables;

import org.jspecify.annotations.Nullable;

/** The entity of {@code live_record_receipt}. See {@link UpdateRow}. */
public class ReceiptRow {
    public @Nullable String key;
    public @Nullable String outcome;
    public long createdAt;
}
