package io.liverecord.internal.write;

import io.liverecord.WritePolicy;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.Refusal.Code;
import io.liverecord.internal.Text;
import io.liverecord.internal.capture.Journal;
import io.liverecord.internal.capture.ReceiptNotes;
import io.liverecord.internal.config.Setting;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.deploy.Deployment;
import io.liverecord.internal.log.Receipts;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.persistence.CurrentReads;
import io.liverecord.internal.persistence.Jdbc;
import io.liverecord.internal.persistence.PersistenceUnitChoice;
import io.liverecord.internal.persistence.Transactions;
import io.liverecord.internal.vendors.Databases;
import io.liverecord.internal.viewer.Caller;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.persistence.Cache;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import jakarta.validation.Validator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs each request in a transaction of its own, once however often it is sent. */
@ApplicationScoped
public class Writes {
    private static final int ATTEMPTS = 3;

    /** Why a write failed without being refused. */
    public enum Failure {
        /** The database cannot be reached, so other writes fail too. */
        OUTAGE,
        /** The database or the transaction failed. The write may have committed, or may succeed later. */
        TRANSACTION,
        /** Java code threw while the database was working, and the write is known not to have committed. */
        APPLICATION
    }

    @Inject
    private Deployment deployment;

    @Inject
    private Transactions transactions;

    @Inject
    private PersistenceUnitChoice unit;

    @Inject
    private CurrentReads reads;

    @Inject
    private Journal journal;

    @Inject
    private Validator validator;

    /** @throws Refusal or a {@link FieldRefusal}, after the transaction has rolled back */
    public Written apply(WriteRequest request) {
        Model model = writableModel(deployment.catalog(), request.model());
        return commit(request.viewer(), (manager, write) -> once(request, model, manager, write));
    }

    /** @throws Refusal or a {@link FieldRefusal}, that of the first write to fail, after all have rolled back */
    public List<Written> apply(TransactionRequest request) {
        Function<String, Model> models = name -> writableModel(deployment.catalog(), name);
        request.models().forEach(name -> writableModel(deployment.catalog(), name));
        return commit(
                request.first().viewer(),
                (manager, write) ->
                        request.run(models, part -> once(part, models.apply(part.model()), manager, write)));
    }

    private <T> T commit(Caller viewer, BiFunction<EntityManager, Write, T> work) {
        Catalog catalog = deployment.catalog();
        for (int attempt = 1; ; attempt++) {
            Links links = new Links(catalog, viewer);
            try {
                T written = transactions.commit(manager -> {
                    Jdbc jdbc = new Jdbc(manager);
                    Databases.of(jdbc, false).beginWrite(jdbc);
                    return work.apply(manager, new Write(catalog, viewer, manager, reads, validator, links));
                });
                Cache cache = unit.factory().getCache();
                if (cache != null) {
                    links.evictFrom(cache);
                }
                return written;
            } catch (RuntimeException failure) {
                boolean raced =
                        Failures.cause(failure, ClaimedElsewhere.class) != null || Failures.isContention(failure);
                if (!raced || attempt == ATTEMPTS) {
                    // After a race the outcome is open, so it stays a server error, which a client retries.
                    throw raced ? failure : Failures.translate(failure);
                }
            }
        }
    }

    /** The outcome of the committed write that has this request's viewer and key, if there is one. */
    public @Nullable Written find(WriteRequest request) {
        Catalog catalog = deployment.catalog();
        Model model = writableModel(catalog, request.model());
        return transactions
                .commit(manager -> Optional.ofNullable(request.findOutcome(manager))
                        .map(outcome -> model.parseKey(outcome.substring(WriteRequest.FINGERPRINT_LENGTH)))
                        .map(new Write(
                                catalog,
                                request.viewer(),
                                manager,
                                reads,
                                validator,
                                new Links(catalog, request.viewer()))::replay))
                .orElse(null);
    }

    /** Classifies what {@link #apply} threw, if that was no refusal. */
    public Failure diagnose(WriteRequest request, RuntimeException failure) {
        if (Failures.isOutage(failure)) {
            return Failure.OUTAGE;
        }
        // A server that is stopping throws all kinds of exceptions, so a second transaction has to show that it works.
        String receipt = Objects.requireNonNullElse(request.receiptKey(), "");
        try {
            boolean committed = transactions.commit(manager -> Receipts.find(manager, receipt) != null);
            return committed || Failures.isOfTransaction(failure) ? Failure.TRANSACTION : Failure.APPLICATION;
        } catch (RuntimeException alsoFailed) {
            return Failure.OUTAGE;
        }
    }

    private Written once(WriteRequest request, Model model, EntityManager manager, Write write) {
        String receipt = request.receiptKey();
        if (receipt == null) {
            return perform(request, model, write);
        }
        String fingerprint = request.fingerprint(model);
        String outcome = request.findOutcome(manager);
        if (outcome != null) {
            if (!outcome.startsWith(fingerprint)) {
                throw Refusal.badRequest("This Idempotency-Key belongs to another write. Use a new one for each.");
            }
            return write.replay(model.parseKey(outcome.substring(fingerprint.length())));
        }
        request.delivery().requireYoungerThan(deployment.settings().duration(Setting.LOG_RETENTION));
        try {
            Receipts.claim(manager, receipt);
        } catch (PersistenceException duplicate) {
            throw new ClaimedElsewhere(duplicate);
        }
        Written written = perform(request, model, write);
        Receipts.settle(manager, receipt, fingerprint + written.key().text());
        String client = request.client();
        if (client != null) {
            String key = Objects.requireNonNull(request.idempotencyKey());
            journal.add(ReceiptNotes.ofWrite(client, key, request.viewer().tenant(), model.name(), written.key()));
        }
        return written;
    }

    private static Written perform(WriteRequest request, Model model, Write write) {
        String id = request.id();
        JsonObject attributes = request.attributes();
        if (id == null) {
            return write.create(model, Objects.requireNonNull(attributes));
        }
        return attributes == null ? write.destroy(model.parseKey(id)) : write.update(model.parseKey(id), attributes);
    }

    /** Refuses before any SQL, so that an application with no write policy does no work for a write. */
    private static Model writableModel(Catalog catalog, String name) {
        Model model = catalog.models().live(name);
        if (model == null) {
            throw new Refusal(Code.NOT_FOUND, "There is no model " + Text.excerpt(name) + ".");
        }
        if (model.family().stream()
                .noneMatch(member -> model.type().isAssignableFrom(member.type())
                        && catalog.policies().policy(member) instanceof WritePolicy)) {
            throw Rights.readOnly(model);
        }
        return model;
    }

    /** A retry of this request holds the receipt, on this node or another. */
    private static final class ClaimedElsewhere extends RuntimeException {
        private static final long serialVersionUID = 1L;

        ClaimedElsewhere(PersistenceException cause) {
            super(cause);
        }
    }
}
