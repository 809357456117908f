package io.liverecord.testing.library;

import io.liverecord.internal.orm.Proxies;
import io.liverecord.testing.library.Schema.Field;
import io.liverecord.testing.library.Schema.Table;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Random changes to the library through JPA, as an application would make them. Each says what it did. */
public final class Writes {
    private final Random random;

    public Writes(Random random) {
        this.random = random;
    }

    /** Fills empty tables, leaving some ids free. */
    public void fill(EntityManager manager) {
        for (Table table : Schema.TABLES) {
            for (Object id : table.ids()) {
                if (random.nextInt(6) > 0) {
                    create(manager, table, id);
                }
            }
        }
        for (int i = 0; i < 2; i++) {
            toggleBan(manager);
        }
    }

    public String change(EntityManager manager) {
        if (random.nextInt(15) == 0) {
            return toggleBan(manager);
        }
        Table table = pick(List.of(Schema.BOOK, Schema.BOOK, Schema.REVIEW, pick(Schema.TABLES), pick(Schema.TABLES)));
        Object id = pick(table.ids());
        Guarded record = (Guarded) find(manager, table.type(), id);
        String done;
        int choice = random.nextInt(12);
        if (record == null) {
            done = create(manager, table, id);
        } else if (choice == 0) {
            done = delete(manager, record);
        } else if (choice <= 2) {
            done = guard(record);
        } else if (choice <= 4 && record instanceof Book book) {
            done = toggleTag(manager, book);
        } else if (choice <= 6) {
            // The last field is a link wherever a table has one.
            done = set(manager, record, table.fields().get(table.fields().size() - 1));
        } else {
            done = IntStream.range(0, 1 + table.fields().size() / 5)
                    .mapToObj(i -> set(
                            manager,
                            record,
                            pick(table.fields().subList(1, table.fields().size()))))
                    .collect(Collectors.joining(" "));
        }
        manager.flush();
        return table.model() + " " + id + ": " + done;
    }

    private String create(EntityManager manager, Table table, Object id) {
        Guarded record;
        try {
            record = table.type().getConstructor().newInstance();
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        assign(record, "id", id);
        StringJoiner done = new StringJoiner(" ", "created ", "").add(guard(record));
        table.fields().stream().skip(1).forEach(field -> done.add(set(manager, record, field)));
        for (int i = random.nextInt(4); i > 0 && record instanceof Book book; i--) {
            done.add(toggleTag(manager, book));
        }
        manager.persist(record);
        manager.flush();
        return done.toString();
    }

    private String guard(Guarded record) {
        record.audience = random.nextInt(4) == 0 ? pick(List.of("ann", "bob")) : null;
        record.masked = random.nextInt(5) == 0;
        return "audience=" + record.audience + " masked=" + record.masked;
    }

    private String set(EntityManager manager, Object record, Field field) {
        // EclipseLink 4.0 cannot read a NULL UUID.
        Object chosen = random.nextInt(5) == 0 && !field.name().equals("token") ? null : pick(field.values());
        Object value = chosen;
        if (field.isKey() && chosen != null) {
            boolean taken = record instanceof Profile
                    && !having(manager, Profile.class, "x.author.id = :value", chosen)
                            .isEmpty();
            value = taken ? null : find(manager, field.java().equals("book") ? Book.class : Author.class, chosen);
        }
        if (record instanceof Book book && field.java().startsWith("place.")) {
            book.place = book.place == null ? new Book.Place() : book.place;
            assign(book.place, field.sql(), value);
        } else {
            assign(record, field.java(), value);
        }
        return field.name() + "=" + (value == null ? null : chosen);
    }

    private String toggleTag(EntityManager manager, Book book) {
        Tag tag = (Tag) find(manager, Tag.class, pick(Schema.TAG_IDS));
        if (tag == null) {
            return "";
        }
        return (book.tags.removeIf(held -> isSame(held, tag)) || !book.tags.add(tag) ? "-" : "+") + "tag " + tag.id;
    }

    private String toggleBan(EntityManager manager) {
        long id = 1L + random.nextInt(3);
        Ban ban = manager.find(Ban.class, id);
        String done = "Ban " + id + ": deleted";
        if (ban == null) {
            ban = new Ban();
            ban.id = id;
            ban.viewer = pick(List.of("ann", "bob"));
            ban.tag = (Tag) find(manager, Tag.class, pick(Schema.TAG_IDS));
            manager.persist(ban);
            done = "Ban " + id + ": " + ban.viewer + " from " + (ban.tag == null ? null : ban.tag.id);
        } else {
            manager.remove(ban);
        }
        manager.flush();
        manager.clear();
        return done;
    }

    private String delete(EntityManager manager, Object record) {
        if (record instanceof Author author) {
            having(manager, Author.class, "x.mentor = :value", author).forEach(pupil -> pupil.mentor = null);
            having(manager, Profile.class, "x.author = :value", author).forEach(profile -> profile.author = null);
            having(manager, Book.class, "x.author = :value", author).forEach(book -> book.author = null);
            having(manager, Review.class, "x.author = :value", author).forEach(review -> review.author = null);
        } else if (record instanceof Book) {
            having(manager, Review.class, "x.book = :value", record).forEach(review -> review.book = null);
        } else if (record instanceof Tag tag) {
            having(manager, Book.class, ":value MEMBER OF x.tags", tag)
                    .forEach(book -> book.tags.removeIf(held -> isSame(held, tag)));
            having(manager, Ban.class, "x.tag = :value", tag).forEach(ban -> ban.tag = null);
        }
        manager.flush();
        // Inverse sides that were loaded on the way still hold the record.
        Object id = manager.getEntityManagerFactory().getPersistenceUnitUtil().getIdentifier(record);
        manager.clear();
        manager.remove(manager.find(record.getClass(), id));
        manager.flush();
        manager.clear();
        return "deleted";
    }

    private static boolean isSame(Tag held, Tag tag) {
        return ((Tag) Proxies.unwrap(held)).id.equals(tag.id);
    }

    private static <T> List<T> having(EntityManager manager, Class<T> type, String condition, Object value) {
        return manager
                .createQuery("SELECT x FROM " + type.getSimpleName() + " x WHERE " + condition, type)
                .setParameter("value", value)
                .getResultList()
                .stream()
                .map(found -> type.cast(Proxies.unwrap(found)))
                .toList();
    }

    private static Object find(EntityManager manager, Class<?> type, Object id) {
        Object found = manager.find(type, id);
        return found == null ? null : Proxies.unwrap(found);
    }

    private static void assign(Object holder, String field, Object value) {
        try {
            holder.getClass().getField(field).set(holder, value);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
