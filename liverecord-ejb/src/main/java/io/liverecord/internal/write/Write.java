package io.liverecord.internal.write;

import io.liverecord.Viewer;
import io.liverecord.internal.Refusal;
import io.liverecord.internal.Refusal.Code;
import io.liverecord.internal.Text;
import io.liverecord.internal.deploy.Catalog;
import io.liverecord.internal.model.Attribute;
import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import io.liverecord.internal.orm.Proxies;
import io.liverecord.internal.persistence.CurrentReads;
import io.liverecord.internal.render.ViewerReads;
import io.liverecord.internal.value.Types;
import jakarta.json.JsonObject;
import jakarta.json.JsonValue;
import jakarta.persistence.CacheRetrieveMode;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.MapsId;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.Validator;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One write, inside its transaction. The application's entity manager makes the change. Since that may read from a shared
 * cache, rights are also judged on rows read afresh, before and after.
 */
final class Write {
    private static final Map<String, Object> PAST_CACHE =
            Map.of("jakarta.persistence.cache.retrieveMode", CacheRetrieveMode.BYPASS);

    private final Catalog catalog;
    private final Viewer viewer;
    private final EntityManager manager;
    private final CurrentReads reads;
    private final Validator validator;
    private final Links links;
    private Set<Attribute> writable = Set.of();

    Write(Catalog catalog, Viewer viewer, EntityManager manager, CurrentReads reads, Validator validator, Links links) {
        this.catalog = catalog;
        this.viewer = viewer;
        this.manager = manager;
        this.reads = reads;
        this.validator = validator;
        this.links = links;
    }

    Written create(Model model, JsonObject attributes) {
        Rights rights = new Rights(catalog.policies(), model, viewer);
        writable = rights.settable();
        if (Modifier.isAbstract(model.type().getModifiers())) {
            throw Refusal.badRequest(model.name() + " is abstract. Create a record of one of its subclasses.");
        }
        Changes changes = new Changes(model, attributes, writable);
        Object entity = Types.instantiate(model.type());
        if (!changes.links().isEmpty()) {
            afresh(fresh -> {
                links.check(changes, null, fresh);
                return changes;
            });
        }
        return validated(model, entity, () -> {
            changes.applyTo(entity, (association, key) -> Links.find(manager, association, key, PAST_CACHE));
            rights.beforeCreate(entity);
            rights.requireCreate(entity);
            requireId(model, entity);
            manager.persist(entity);
            return stored(model, entity, rights::requireCreate);
        });
    }

    Written update(Key key, JsonObject attributes) {
        Object entity = lock(key);
        Model model = catalog.models().ofEntity(entity);
        Changes changes = afresh(fresh -> {
            Object before = visible(key, fresh, "change");
            Rights rights = new Rights(catalog.policies(), model, viewer);
            rights.requireUpdate(before);
            writable = rights.changeable(before);
            Changes given = new Changes(model, withoutIdAndVersion(model, attributes), writable);
            links.check(given, before, fresh);
            requireSame(model.id(), before, attributes, Code.FORBIDDEN, "is not writable");
            requireSame(model.version(), before, attributes, Code.CONFLICT, "is stale: the record has changed since");
            return given;
        });
        Rights rights = new Rights(catalog.policies(), model, viewer);
        return validated(model, entity, () -> {
            changes.applyTo(entity, (association, target) -> Links.find(manager, association, target, Map.of()));
            rights.beforeUpdate(entity);
            return stored(model, entity, rights::requireUpdate);
        });
    }

    Written destroy(Key key) {
        Object entity = lock(key);
        afresh(fresh -> {
            Object before = visible(key, fresh, "destroy");
            new Rights(catalog.policies(), catalog.models().ofEntity(before), viewer).requireDestroy(before);
            return before;
        });
        links.detachFromParents(entity, manager.getEntityManagerFactory().getPersistenceUnitUtil());
        manager.remove(entity);
        if (!afresh(fresh -> fresh.find(List.of(key))).isEmpty()) {
            throw new Refusal(
                    Code.CONFLICT, "Another record keeps this " + key.model().name() + " by a cascade.");
        }
        return new Written(key, null);
    }

    /** The answer to a retry: the record as it is now. */
    Written replay(Key key) {
        return new Written(key, afresh(fresh -> fresh.render(List.of(key))).get(key));
    }

    /** Otherwise rights could change between the check and the write, and Hibernate would undo a parallel write. */
    private Object lock(Key key) {
        Object entity = manager.find(key.model().type(), key.id(), LockModeType.PESSIMISTIC_WRITE);
        if (entity == null) {
            throw missing(key);
        }
        // Where the query has joins, Hibernate reads first and locks afterwards.
        manager.refresh(entity);
        return Proxies.unwrap(entity);
    }

    private static Object visible(Key key, ViewerReads fresh, String verb) {
        Object entity = fresh.find(List.of(key)).get(key);
        if (entity == null) {
            throw missing(key);
        }
        if (fresh.visible(entity).isEmpty()) {
            throw Rights.mayNot(verb, key.model());
        }
        return entity;
    }

    private Written stored(Model model, Object entity, Consumer<Object> check) {
        manager.flush();
        // JPA does not validate an entity of which only a collection changed.
        Set<ConstraintViolation<Object>> violations = validator.validate(entity);
        if (!violations.isEmpty()) {
            throw new ConstraintViolationException(violations);
        }
        Key key = model.keyOf(entity);
        return afresh(fresh -> {
            Object row = fresh.find(List.of(key)).get(key);
            if (row == null) {
                // The mapping filters it out, as a soft delete does.
                return new Written(key, null);
            }
            check.accept(row);
            return new Written(key, fresh.render(row));
        });
    }

    private Written validated(Model model, Object entity, Supplier<Written> work) {
        try {
            return work.get();
        } catch (RuntimeException failure) {
            ConstraintViolationException invalid = Failures.cause(failure, ConstraintViolationException.class);
            throw invalid == null ? failure : Violations.refusal(model, entity, invalid, writable);
        }
    }

    private <T> T afresh(Function<ViewerReads, T> reader) {
        return reads.read(fresh -> reader.apply(new ViewerReads(catalog, fresh, viewer)));
    }

    private void requireId(Model model, Object entity) {
        if (writable.contains(model.id()) && model.keyIfAssigned(entity) == null && !derivesId(model)) {
            throw FieldRefusal.of(Code.INVALID, model.id(), "must be given");
        }
    }

    private static boolean derivesId(Model model) {
        return model.attributes().stream()
                .anyMatch(each -> each.association() != null && each.property().has(MapsId.class));
    }

    private static Map<String, JsonValue> withoutIdAndVersion(Model model, JsonObject attributes) {
        Map<String, JsonValue> rest = new LinkedHashMap<>(attributes);
        Attribute version = model.version();
        rest.remove("id");
        if (version != null) {
            rest.remove(version.wireName());
        }
        return rest;
    }

    private static void requireSame(
            @Nullable Attribute attribute, Object before, JsonObject attributes, Code code, String problem) {
        JsonValue given = attribute == null ? null : attributes.get(attribute.wireName());
        if (attribute != null
                && given != null
                && !attribute
                        .codec()
                        .json(Changes.read(attribute, attribute, given))
                        .equals(attribute.json(before))) {
            throw FieldRefusal.of(code, attribute, problem);
        }
    }

    private static Refusal missing(Key key) {
        return new Refusal(Code.NOT_FOUND, "There is no " + key.model().name() + " " + Text.excerpt(key.text()) + ".");
    }
}
