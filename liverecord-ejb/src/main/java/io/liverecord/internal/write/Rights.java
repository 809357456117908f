package io.liverecord.internal.write;

import io.liverecord.Viewer;
import io.liverecord.WritePolicy;
import io.liverecord.internal.Redacted;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.policy.Policies;
import jakarta.validation.ConstraintViolationException;
import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Supplier;

/** Asks the write policy of one model about one viewer. A policy that throws refuses. */
final class Rights {
    private static final System.Logger LOG = System.getLogger(Rights.class.getName());

    private final Policies policies;
    private final Model model;
    private final Viewer viewer;
    private final WritePolicy<Object> policy;

    Rights(Policies policies, Model model, Viewer viewer) {
        if (!(policies.policy(model) instanceof WritePolicy<Object> writing)) {
            throw readOnly(model);
        }
        this.policies = policies;
        this.model = model;
        this.viewer = viewer;
        this.policy = writing;
    }

    static Refusal readOnly(Model model) {
        return Refusal.forbidden("Clients cannot write " + model.name() + ": its policy is not a WritePolicy.");
    }

    static Refusal mayNot(String verb, Model model) {
        return Refusal.forbidden("You may not " + verb + " this " + model.name() + ".");
    }

    Set<Attribute> settable() {
        Set<Attribute> settable = ask("create", () -> policies.settable(model, viewer));
        if (settable.isEmpty()) {
            throw mayNot("create", model);
        }
        return settable;
    }

    Set<Attribute> changeable(Object record) {
        return ask("change", () -> policies.changeable(record, viewer));
    }

    void requireCreate(Object record) {
        require("create", policy::mayCreate, record);
    }

    void requireUpdate(Object record) {
        require("change", policy::mayUpdate, record);
    }

    void requireDestroy(Object record) {
        require("destroy", policy::mayDestroy, record);
    }

    void beforeCreate(Object record) {
        fill("create", policy::beforeCreate, record);
    }

    void beforeUpdate(Object record) {
        fill("change", policy::beforeUpdate, record);
    }

    private void fill(String verb, BiConsumer<Object, Viewer> hook, Object record) {
        ask(verb, () -> {
            hook.accept(record, viewer);
            return record;
        });
    }

    private void require(String verb, BiPredicate<Object, Viewer> question, Object record) {
        if (!ask(verb, () -> question.test(record, viewer))) {
            throw mayNot(verb, model);
        }
    }

    private <T> T ask(String verb, Supplier<T> question) {
        try {
            return question.get();
        } catch (RuntimeException failure) {
            if (Failures.cause(failure, ConstraintViolationException.class) != null
                    || Failures.isOfTransaction(failure)) {
                throw failure;
            }
            LOG.log(Level.WARNING, "The policy of " + model + " failed, so a write is refused.", Redacted.of(failure));
            throw mayNot(verb, model);
        }
    }
}
