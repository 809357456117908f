package io.liverecord.internal.syncchannel;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.sync.Batch;
import io.liverecord.internal.sync.Op;
import io.liverecord.internal.sync.Opening;
import io.liverecord.internal.sync.Stamp;
import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.util.ArrayList;
import java.util.List;

/** Collects the operations up to an {@code end}. A request that cannot be read gets its own refusal, and spares the rest. */
final class BatchReader {
    /** A resume names each record as held, as followed and as a member. */
    private static final int MENTIONS_PER_RECORD = 4;

    private static final int LONGEST_ID = 1_000;

    private final Catalog catalog;
    private final RequestReader requests;
    private final Batch batch = new Batch();
    private long mentions;

    BatchReader(Catalog catalog) {
        this.catalog = catalog;
        this.requests = new RequestReader(catalog);
    }

    Batch batch() {
        return batch;
    }

    void have(String modelName, JsonArray idsAndStamps) {
        count(idsAndStamps.size() / 2);
        if (idsAndStamps.size() % 2 != 0) {
            throw Refusal.badRequest("\"have\" needs a stamp after each id.");
        }
        for (int i = 0; i < idsAndStamps.size(); i += 2) {
            String id = textOf(idsAndStamps.get(i));
            long stamp =
                    idsAndStamps.get(i + 1) instanceof JsonString text ? Stamp.parse(text.getString()) : Stamp.UNKNOWN;
            try {
                batch.replica().put(keyOf(requests.model(modelName), id), stamp);
            } catch (Refusal fromAnotherDeployment) {
                batch.answers().add(new Op.Disowned(modelName, id));
            }
        }
    }

    void open(int sid, JsonValue request) {
        int limit = catalog.settings().number(Setting.SUBSCRIPTIONS_PER_SOCKET);
        count(1);
        try {
            if (batch.openings().size() >= limit) {
                throw Setting.tooManySubscriptions(limit);
            }
            batch.open(requests.read(sid, request));
        } catch (Refusal refusal) {
            refuse(sid, refusal);
        }
    }

    void members(int sid, JsonArray ids) {
        count(ids.size());
        Opening opening = batch.openings().get(sid);
        try {
            if (opening != null) {
                ids.forEach(id -> opening.members().add(keyOf(opening.request().model(), textOf(id))));
            }
        } catch (Refusal refusal) {
            refuse(sid, refusal);
        }
    }

    void follow(String modelName, JsonArray ids) {
        count(ids.size());
        List<String> texts = ids.stream().map(BatchReader::textOf).toList();
        Model model;
        try {
            model = requests.model(modelName);
        } catch (Refusal refusal) {
            batch.answers().add(new Op.Unfollowed(modelName, texts, refusal));
            return;
        }
        for (String id : texts) {
            try {
                batch.follow(keyOf(model, id));
            } catch (Refusal refusal) {
                batch.answers().add(new Op.Unfollowed(modelName, List.of(id), refusal));
            }
        }
    }

    void close(int sid) {
        batch.openings().remove(sid);
    }

    /** @return the keys; what is no key was never followed */
    List<Key> unfollow(String modelName, JsonArray ids) {
        Model model = catalog.models().live(modelName);
        List<Key> keys = new ArrayList<>();
        for (int i = 0; model != null && i < ids.size(); i++) {
            String id = textOf(ids.get(i));
            try {
                keys.add(keyOf(model, id));
            } catch (Refusal neverFollowed) {
                // Its follow was refused.
            }
        }
        batch.unfollow(keys);
        return keys;
    }

    private void refuse(int sid, Refusal refusal) {
        close(sid);
        batch.answers().add(new Op.Failed(sid, refusal));
    }

    private void count(int more) {
        int limit = catalog.settings().number(Setting.RECORDS_PER_SOCKET);
        mentions += more;
        if (mentions > (long) limit * MENTIONS_PER_RECORD || batch.weight() > limit) {
            throw Setting.tooManyRecords(limit);
        }
    }

    /** The answer names a record by its own id, which the client would not recognise in another spelling. */
    private static Key keyOf(Model model, String id) {
        Key key = model.parseKey(id);
        if (!key.text().equals(id)) {
            throw Refusal.badRequest("Write the id " + Text.excerpt(id) + " as " + Text.excerpt(key.text()) + ".");
        }
        return key;
    }

    private static String textOf(JsonValue id) {
        String text =
                id instanceof JsonString string ? string.getString() : id instanceof JsonNumber ? id.toString() : null;
        if (text == null || text.length() > LONGEST_ID) {
            throw Refusal.badRequest("An id must be a number, or a string of up to " + LONGEST_ID + " characters.");
        }
        return text;
    }
}
