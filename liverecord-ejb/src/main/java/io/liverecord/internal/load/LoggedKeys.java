package io.liverecord.internal.load;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.capture.Note;
import io.liverecord.internal.capture.ReceiptNotes;
import io.liverecord.internal.log.LogEntry;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.model.Models;
import io.liverecord.internal.reading.Audience;
import io.liverecord.internal.sync.Op;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads keys out of the log, which a trigger or another release of the application may have written. */
public final class LoggedKeys {
    private LoggedKeys() {}

    /** Null if the note names no record, or names it in a way that this model cannot read. */
    public static @Nullable Key of(Model model, Note note) {
        try {
            return note.key() == null ? null : model.parseKey(note.key());
        } catch (Refusal unreadable) {
            return null;
        }
    }

    /** What to tell the client that a receipt names; null unless this audience made the write. */
    public static @Nullable Op wrote(LogEntry receipt, Audience audience, Models models) {
        Note note = receipt.note();
        String requestKey = ReceiptNotes.requestKeyFor(audience.viewer().tenant(), note);
        if (requestKey == null
                || !Objects.equals(receipt.actor(), audience.viewer().name())) {
            return null;
        }
        if (note.stream() == null) {
            return new Op.Committed(requestKey);
        }
        Model model = models.live(note.stream());
        Key key = model == null ? null : of(model, note);
        return key == null ? null : new Op.Wrote(requestKey, key);
    }
}
