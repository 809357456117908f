package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.config.Settings;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.reading.Selection;
import io.liverecord.internal.reading.SnapshotViews;
import io.liverecord.internal.tenant.TenantValues;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What all the loads of one tenant on a node share. Any thread may use it.
 *
 * @param tenant null for the viewers who have none, and where the mapping has no tenants
 * @param hasCounted whether an audience has a query open that counts a selection exactly
 */
public record LoadContext(
        Models models,
        Settings settings,
        SnapshotViews views,
        @Nullable String tenant,
        BiPredicate<Selection, Audience> hasCounted) {
    /** @throws io.liverecord.internal.Refusal if one socket may not have this many */
    public void checkRecords(int count) {
        int limit = settings.number(Setting.RECORDS_PER_SOCKET);
        if (count > limit) {
            throw Setting.tooManyRecords(limit);
        }
    }

    /** Where each tenant has ids of its own, another tenant's new row must not pass for a new row of this one. */
    boolean mayConcern(Note change) {
        return tenant == null
                || change.mayConcern(TenantValues.tag(tenant))
                || models.tenants().isRoot(tenant);
    }

    int rowsPerLoad() {
        return settings.number(Setting.ROWS_PER_LOAD);
    }

    Refusal tooManyRows() {
        return Setting.ROWS_PER_LOAD.exceeded("More than " + rowsPerLoad() + " rows match.");
    }
}
