package io.liverecord.internal.gem;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.cable.CableSubscription;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.log.LogStore;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.sync.Cursor;
import io.liverecord.internal.sync.Request;
import io.liverecord.internal.sync.SyncEngine;
import io.liverecord.internal.syncchannel.RequestReader;
import jakarta.json.JsonNumber;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.lang.System.Logger.Level;
import java.time.DateTimeException;
import java.time.OffsetDateTime;
import java.util.Set;

/** Reads what the gem's client sends. */
record GemProtocol(SyncEngine engine, Catalog catalog, LogStore log) {
    private static final System.Logger LOG = System.getLogger(GemProtocol.class.getName());

    static final String CHANGES = "LiveRecord::ChangesChannel";
    static final String PUBLICATIONS = "LiveRecord::PublicationsChannel";
    static final String AUTOLOADS = "LiveRecord::AutoloadsChannel";
    static final Set<String> CHANNELS = Set.of(CHANGES, PUBLICATIONS, AUTOLOADS);

    CableSubscription subscribe(CableConnection connection, GemClient client, String identifier, JsonObject params) {
        if (!(params.get("model_name") instanceof JsonString name)) {
            throw Refusal.badRequest("The identifier must have the string \"model_name\".");
        }
        Model model = new RequestReader(catalog).model(name.getString());
        GemSubscription.Link link = new GemSubscription.Link(this, connection, client, identifier);
        JsonValue where = params.getOrDefault("where", JsonValue.NULL);
        GemSubscription subscription =
                switch (params.getString("channel")) {
                    case CHANGES -> new RecordChanges(link, model.parseKey(idIn(params)));
                    case PUBLICATIONS -> new Matches(link, Request.feed(Request.Kind.SUBSCRIBE, model, where, false));
                    default -> new Matches(link, Request.feed(Request.Kind.AUTOLOAD, model, where, false));
                };
        subscription.start();
        return subscription;
    }

    /** Where the log stood a minute before the client's time, which allows for a clock that is a little fast. */
    Cursor cursorAt(JsonValue staleSince) {
        long millis = minuteBefore(staleSince);
        try {
            return log.read(snapshot -> new Cursor(snapshot.head().epoch(), snapshot.positionAt(millis)));
        } catch (RuntimeException failure) {
            // The client never asks twice. The engine tries until the database is back, and then sends all matches.
            LOG.log(Level.DEBUG, "The log could not be searched by time", failure);
            return Cursor.UNKNOWN;
        }
    }

    /** The gem's client throws on any code but these two. */
    static Refusal reword(Refusal refusal) {
        return refusal.code() == Refusal.Code.FORBIDDEN ? refusal : Refusal.badRequest(refusal.getMessage());
    }

    static void requireAction(JsonObject data, String only, Model model) {
        if (!data.getString("action", "").equals(only)) {
            throw Refusal.badRequest("The only action of this channel is \"" + only + "\".");
        }
        if (!data.getString("model_name", model.name()).equals(model.name())) {
            throw Refusal.badRequest("\"model_name\" must be the subscription's, " + Text.excerpt(model.name()) + ".");
        }
    }

    static String idIn(JsonObject fields) {
        JsonValue id = fields.get("record_id");
        if (id instanceof JsonString text) {
            return text.getString();
        } else if (id instanceof JsonNumber number) {
            return number.toString();
        }
        throw Refusal.badRequest("\"record_id\" must be a number or a string.");
    }

    private static long minuteBefore(JsonValue time) {
        try {
            String text = time instanceof JsonString string ? string.getString() : "";
            return OffsetDateTime.parse(text).minusMinutes(1).toInstant().toEpochMilli();
        } catch (DateTimeException | ArithmeticException unreadable) {
            throw Refusal.badRequest("\"stale_since\" must be a time such as 2026-03-08T10:00:00.000Z.");
        }
    }
}
