package io.liverecord.internal.syncchannel;

import io.liverecord.internal.Redacted;
import io.liverecord.internal.Text;
import io.liverecord.internal.cable.CableConnection;
import io.liverecord.internal.cable.CableSubscription;
import io.liverecord.internal.identity.ViewerTag;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import io.liverecord.internal.schema.Orderings;
import jakarta.json.JsonArray;
import jakarta.json.JsonObject;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;
import java.lang.System.Logger.Level;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * Tells a client who its viewer is, how the attributes of the models that it queries are ordered, and whether the node
 * is behind, and has large records sent to it in parts. A client asks for all that by giving a command the member
 * {@code viewer}. One that does not, as those of the first release, gets none of it.
 */
final class Introduction implements CableSubscription {
    private static final System.Logger LOG = System.getLogger(Introduction.class.getName());

    private final CableSubscription sync;
    private final CableConnection connection;
    private final Policies policies;
    private final BooleanSupplier linguistic;
    private final BehindNotices notices;
    private final Set<Model> described = new HashSet<>();

    /** The client took this connection for another viewer's. What it says it holds is void until it starts again. */
    private boolean mistaken;

    private boolean asked;

    Introduction(
            CableSubscription sync,
            CableConnection connection,
            Policies policies,
            BooleanSupplier linguistic,
            BehindNotices notices) {
        this.notices = notices;
        this.sync = sync;
        this.connection = connection;
        this.policies = policies;
        this.linguistic = linguistic;
    }

    @Override
    public void receive(JsonObject data) {
        JsonValue expected = data.get("viewer");
        if (expected != null) {
            String actual = ViewerTag.of(connection.viewer());
            asked = true;
            mistaken = expected instanceof JsonString tag && !tag.getString().equals(actual);
            send("[\"viewer\"," + Text.json(actual) + "]");
            connection.allowParts(SyncSubscription.IDENTIFIER);
            notices.join(connection);
        }
        if (mistaken) {
            return;
        }
        if (asked && data.get("ops") instanceof JsonArray operations) {
            for (JsonValue operation : operations) {
                if (operation instanceof JsonArray parts
                        && parts.size() > 2
                        && parts.get(2) instanceof JsonObject request
                        && request.getString("kind", "").equals("query")) {
                    describe(request.getString("model", ""));
                }
            }
        }
        sync.receive(data);
    }

    @Override
    public void close() {
        notices.leave(connection);
        sync.close();
    }

    /** An unknown model gets no answer here, because its query is refused with the reason. */
    private void describe(String name) {
        Model model = policies.models().live(name);
        if (model == null || !described.add(model)) {
            return;
        }
        try {
            String orderings =
                    Orderings.json(model, policies.queryable(model, connection.viewer()), linguistic.getAsBoolean());
            send("[\"orderings\"," + Text.json(model.name()) + "," + orderings + "]");
        } catch (RuntimeException failure) {
            // The client guesses meanwhile, and is told on its next connection.
            LOG.log(Level.DEBUG, "The orderings of " + model + " are not known.", Redacted.of(failure));
        }
    }

    private void send(String operation) {
        connection.sendItems(SyncSubscription.IDENTIFIER, List.of(operation));
    }
}
