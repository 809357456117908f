package io.liverecord.internal.tables;

import org.jspecify.annotations.Nullable;

/** The entity of {@code live_record_head}. See {@link UpdateRow}. */
public class HeadRow {
    public int id;
    public int format;
    public @Nullable String epoch;
    public @Nullable String secret;
    public long position;
}
