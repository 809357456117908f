package io.liverecord.internal.capture;

import io.liverecord.internal.model.Key;
import io.liverecord.internal.model.Model;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table that hold a record's id.
 *
 * @param names as SQL spells them
 * @param reader makes the key from the columns' values; null or an exception means that it cannot
 */
public record KeyColumns(Model model, List<String> names, Function<List<Object>, @Nullable Key> reader) {
    /** Notes the record that these values name, or the whole model if they cannot be read. A null names no record. */
    public void note(EntryKind kind, List<@Nullable Object> values, ChangeSet into) {
        if (values.stream().anyMatch(Objects::isNull)) {
            return;
        }
        Key key = read(List.copyOf(values));
        if (key == null) {
            into.addWhole(model);
        } else if (kind == EntryKind.UPDATE) {
            into.touch(key);
        } else {
            into.add(kind, key);
        }
    }

    /** Notes the record that a statement is restricted to, or the whole model if it names none. */
    public void noteBound(EntryKind kind, BoundRow row, ChangeSet into) {
        if (row.hasValues(names)) {
            note(kind, row.values(names), into);
        } else {
            into.addWhole(model);
        }
    }

    /** Whether a column of the id is text. */
    public boolean hasText() {
        return model.idColumns().stream().anyMatch(column -> column.attribute().javaType() == String.class);
    }

    /** Before a statement changes the row: notes its id as it is stored, where another spelling finds it too. */
    public void noteAsStored(BoundRow row, String table, ChangeSet into) {
        if (!row.ignoresCase()) {
            return;
        }
        if (!row.hasValues(names)) {
            into.addWhole(model);
            return;
        }
        for (List<@Nullable Object> stored : row.select(names, table, names)) {
            if (!texts(stored).equals(texts(row.values(names)))) {
                note(EntryKind.UPDATE, stored, into);
            }
        }
    }

    private static List<@Nullable Object> texts(List<@Nullable Object> values) {
        return values.stream().filter(String.class::isInstance).toList();
    }

    private @Nullable Key read(List<Object> values) {
        try {
            return reader.apply(values);
        } catch (RuntimeException unreadable) {
            return null;
        }
    }
}
