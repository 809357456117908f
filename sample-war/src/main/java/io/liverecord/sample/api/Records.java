package io.liverecord.sample.api;

import io.liverecord.RecordRenderer;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.json.JsonObject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceContext;
import jakarta.transaction.Transactional;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.Validator;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Reads and writes any model, one transaction to a call. Answers are JSON, as the caller's policy allows. */
@ApplicationScoped
public class Records {
    @PersistenceContext
    private EntityManager entities;

    @Inject
    private RecordRenderer renderer;

    @Inject
    private Validator validator;

    /** What differs between models. */
    public interface Editor<T> {
        Class<T> model();

        T create();

        /** Throws unless the caller may change or delete the record. */
        void authorize(T record);

        void set(T record, Field field);
    }

    public String list(Class<?> model) {
        String all = "SELECT r FROM " + model.getSimpleName() + " r ORDER BY r.id";
        return renderer.renderAll(entities.createQuery(all, model).getResultList());
    }

    public String get(Class<?> model, long id) {
        return render(existing(model, id, LockModeType.NONE), model, id);
    }

    @Transactional
    public <T> String create(Editor<T> editor, Body body) {
        List<T> created = new ArrayList<>();
        for (JsonObject element : body.elements()) {
            T record = editor.create();
            element.forEach((name, value) -> editor.set(record, new Field(name, value)));
            validate(record);
            created.add(record);
        }
        for (T record : created) {
            entities.persist(record);
            // EclipseLink would otherwise insert, and so number, the records in any order.
            entities.flush();
        }
        return render(created, body);
    }

    @Transactional
    public <T> String update(Editor<T> editor, long id, JsonObject changes) {
        if (changes.containsKey("id") && Field.of(changes, "id").id() != id) {
            throw ApiError.badRequest("id differs from the one in the address.");
        }
        return render(change(editor, lock(editor.model(), id), changes), editor.model(), id);
    }

    @Transactional
    public <T> String update(Editor<T> editor, Body body) {
        // Locking in order of id keeps two overlapping requests from deadlocking.
        Map<Long, T> locked = new HashMap<>();
        body.elements().stream()
                .map(Records::idIn)
                .distinct()
                .sorted()
                .forEach(id -> locked.put(id, lock(editor.model(), id)));
        List<T> changed = new ArrayList<>();
        for (JsonObject changes : body.elements()) {
            changed.add(change(editor, Objects.requireNonNull(locked.get(idIn(changes))), changes));
        }
        return render(changed, body);
    }

    @Transactional
    public <T> String delete(Editor<T> editor, long id) {
        T record = lock(editor.model(), id);
        editor.authorize(record);
        String last = render(record, editor.model(), id);
        entities.remove(record);
        return last;
    }

    private <T> T change(Editor<T> editor, T record, JsonObject changes) {
        editor.authorize(record);
        changes.forEach((name, value) -> {
            if (!name.equals("id")) {
                editor.set(record, new Field(name, value));
            }
        });
        validate(record);
        return record;
    }

    private <T> T lock(Class<T> model, long id) {
        return existing(model, id, LockModeType.PESSIMISTIC_WRITE);
    }

    private <T> T existing(Class<T> model, long id, LockModeType lock) {
        T record = lock == LockModeType.NONE ? entities.find(model, id) : entities.find(model, id, lock);
        if (record == null) {
            throw ApiError.notFound(model.getSimpleName(), id);
        }
        return record;
    }

    private void validate(Object record) {
        Map<String, List<String>> fields = new TreeMap<>();
        for (ConstraintViolation<Object> violation : validator.validate(record)) {
            String name = violation
                    .getPropertyPath()
                    .toString()
                    .replaceAll("[A-Z]", "_$0")
                    .toLowerCase(Locale.ROOT);
            fields.computeIfAbsent(name, absent -> new ArrayList<>()).add(violation.getMessage());
        }
        if (!fields.isEmpty()) {
            throw ApiError.invalid(fields);
        }
    }

    /** A hidden record looks like a missing one. */
    private String render(Object record, Class<?> model, long id) {
        return renderer.render(record).orElseThrow(() -> ApiError.notFound(model.getSimpleName(), id));
    }

    private String render(List<?> records, Body request) {
        return request.isArray()
                ? renderer.renderAll(records)
                : renderer.render(records.get(0)).orElseThrow();
    }

    private static long idIn(JsonObject changes) {
        return Field.of(changes, "id").id();
    }
}
