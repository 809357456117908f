package io.liverecord.internal.log;

import org.jspecify.annotations.Nullable;

/** The entity of {@code live_record_receipt}. See {@link UpdateRow}. */
@SuppressWarnings("UnusedVariable")
public class ReceiptRow {
    private @Nullable String key;
    private @Nullable String outcome;
    private long createdAt;
}
