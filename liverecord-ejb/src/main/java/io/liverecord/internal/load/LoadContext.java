package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.reading.SnapshotViews;
import java.util.function.BiPredicate;

/**
 * What all the loads of a node share. Any thread may use it.
 *
 * @param hasCounted whether an audience has a query open that counts a selection exactly
 */
public record LoadContext(
        Models models, Settings settings, SnapshotViews views, BiPredicate<Selection, Audience> hasCounted) {
    /** @throws io.liverecord.internal.Refusal if one socket may not have this many */
    public void checkRecords(int count) {
        int limit = settings.number(Setting.RECORDS_PER_SOCKET);
        if (count > limit) {
            throw Setting.tooManyRecords(limit);
        }
    }

    int rowsPerLoad() {
        return settings.number(Setting.ROWS_PER_LOAD);
    }

    Refusal tooManyRows() {
        return Setting.ROWS_PER_LOAD.exceeded("More than " + rowsPerLoad() + " rows match.");
    }
}
