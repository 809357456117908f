package io.liverecord.internal.capture;

import io.liverecord.internal.Text;
import io.liverecord.internal.model.Key;
import org.jspecify.annotations.Nullable;

/**
 * The notes that tell a client which commit has its request. The log's actor is only a name, and the same name in
 * another tenant is another viewer, so the payload has the tenant on a line after the request's key.
 */
public final class ReceiptNotes {
    private ReceiptNotes() {}

    public static Note ofWrite(String client, String requestKey, @Nullable String tenant, String model, Key record) {
        return new Note(EntryKind.RECEIPT, client, record.text(), model, requestKey + lineOf(tenant));
    }

    /** For a request to the application, which names no record. */
    static Note ofRequest(String client, String requestKey, @Nullable String tenant) {
        return new Note(EntryKind.RECEIPT, client, null, null, requestKey + lineOf(tenant));
    }

    /** The request's key; null if the request was made in another tenant. One that names none may be any tenant's. */
    public static @Nullable String requestKeyFor(@Nullable String tenant, Note receipt) {
        String payload = receipt.payload();
        int end = payload == null ? -1 : payload.indexOf('\n');
        if (payload == null || end < 0) {
            return payload;
        }
        return payload.substring(end).equals(lineOf(tenant)) ? payload.substring(0, end) : null;
    }

    private static String lineOf(@Nullable String tenant) {
        return tenant == null ? "" : "\n" + Text.json(tenant);
    }
}
